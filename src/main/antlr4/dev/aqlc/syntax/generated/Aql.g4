// AQL, one statement at a time: FileParser splits a file at its semicolons, so that an error in
// one statement never spills into the next. grammar/aql.ebnf says the same for human readers.
grammar Aql;

@lexer::members {
private final String[] latest = {"", "", ""};

@Override
public void emit(Token token) {
  super.emit(token);
  System.arraycopy(latest, 1, latest, 0, 2);
  latest[2] = token.getStopIndex() - token.getStartIndex() < 5 ? token.getText() : "";
}

/** Whether the text so far is all that stands between `regex NAME as` and a semicolon. */
private boolean isNamedPattern() {
  int ahead = 1;
  while (Character.isWhitespace(_input.LA(ahead))) {
    ahead++;
  }
  return latest[0].equalsIgnoreCase("regex") && latest[2].equalsIgnoreCase("as") && _input.LA(ahead) == ';';
}
}

statement
    : 'module' name ';'                                                        # module
    | 'import' 'module' name ';'                                               # importModule
    | 'import' kind name 'from' 'module' name ('as' name)? ';'                 # importObject
    | 'export' kind dottedName ';'                                             # export
    | 'include' STRING ('allow' 'empty_fileset')? ';'                          # include
    | 'require' 'document' 'with' 'columns' typedName ('and' typedName)* ';'   # require
    | 'set' 'default' 'dictionary' 'language' 'as' STRING ';'                  # setLanguage
    | 'create' 'view' name 'as' query ';'                                      # createView
    | 'create' 'regex' name 'as' REGEX ';'                                     # createRegex
    | 'create' 'dictionary' name dictionaryBody ';'                            # createDictionary
    | 'output' 'view' dottedName ('as' STRING)? ';'                            # outputView
    | select ';'                                                               # selectInto
    | verb=('update' | 'replace' | 'redact') dottedName 'set' assignment (',' assignment)*
        ('where' conjunction)? ';'                                             # clean
    | 'create' 'table' name schema ('as' 'values' tuple (',' tuple)* | 'from' 'file' STRING) ';' # createTable
    | 'create' 'external' 'table' name schema necessity ';'                    # externalTable
    | 'create' 'external' 'dictionary' name necessity dictionaryOptions? ';'   # externalDictionary
    | 'create' 'external' 'view' name schema 'external_name' STRING ';'        # externalView
    | 'create' 'function' name '(' (parameter (',' parameter)*)? ')'
        'return' (result=name ('like' like=name)? | 'table' schema)
        'external_name' STRING 'language' ('java' | PMML) (NOT? 'deterministic')?
        (nullOnNull='return' 'null' 'on' 'null' 'input' | CALLED 'on' 'null' 'input')? ';' # createFunction
    | 'detag' dottedName ('as' | 'into') name ('detect' 'content_type' ('always' | NEVER))?
        ('annotate' element (',' element)*)? ';'                               # detag
    ;

kind : 'view' | 'dictionary' | 'table' | 'function' | 'regex' ;
assignment : name '=' expression ;
typedName : name name ;
schema : '(' typedName (',' typedName)* ')' ;
tuple : '(' expression (',' expression)* ')' ;
necessity : (ALLOW_EMPTY | 'required') (TRUE | FALSE) ;
parameter : typedName | name 'table' schema 'as' 'locator' ;
element : 'element' STRING 'as' name (('with' | 'and') 'attribute' STRING 'as' name)* ;

dictionaryBody
    : 'from' 'file' file=STRING dictionaryOptions?
    | 'from' 'table' dottedName dictionaryOptions?
    | dictionaryOptions? 'as' '(' (entries+=STRING (',' entries+=STRING)*)? ')'
    ;
dictionaryOptions : ('with' | 'and') dictionaryOption (('and' | 'with') dictionaryOption)* ;
dictionaryOption
    : 'language' ('as' STRING | 'from' name) | 'case' (EXACT | 'insensitive' | 'folding' | 'from' caseColumn=name)
    | 'entries' 'from' entries=name | LEMMA_MATCH
    ;

query : select | extract | operand (('union' 'all' operand)+ | (MINUS operand)+)? ;
operand : '(' query ')' ;

select : 'select' selectList ('into' name)? from ('where' conjunction)? trailer* ;
selectList : selectItem (',' selectItem)* ;
selectItem : STAR | (name '.')+ STAR | expression ('as' name)? ;
from : 'from' fromItem (',' fromItem)* ;
fromItem : (dottedName arguments? | operand) ('as'? alias=name)? ;
conjunction : expression ('and' expression)* ;
trailer
    : 'consolidate' 'on' expression ('using' STRING)? ('with' 'priority' 'from' expression (DESCENDING | 'ascending')?)? # consolidate
    | (GROUP | ORDER) 'by' expression (',' expression)*                        # groupOrOrder
    | 'limit' INTEGER                                                          # limit
    ;

extract : 'extract' (selectItem ',')* extraction from ('having' conjunction)? trailer* ;
extraction
    : ALL? ('regex' | 'regexes') regex ('and' regex)* flags? 'on' tokenWindow? dottedName returnClause? # regexExtraction
    | ('dictionary' | 'dictionaries') dictionaryName ('and' dictionaryName)* flags? 'on' dottedName 'as' name # dictionaryExtraction
    | 'pattern' pattern returnClause patternOption*                                 # patternExtraction
    | 'split' 'using' dottedName ('retain' side=('left' | 'right' | 'both') 'split' ('point' | 'points'))?
        'on' dottedName 'as' name                                              # splitExtraction
    | 'blocks' 'with' 'count' bounds 'and' 'separation' bounds unit=('token' | 'tokens' | 'character' | 'characters')
        'on' dottedName 'as' name                                              # blocksExtraction
    | ('part_of_speech' | 'parts_of_speech') STRING (name | STRING | 'and' | 'with' | 'from' | '.')*
        'on' dottedName 'as' name                                              # speechExtraction
    ;
bounds : INTEGER | 'between' INTEGER 'and' INTEGER ;
regex : REGEX | STRING ;
dictionaryName : STRING | dottedName ;
flags : 'with' 'flags' STRING ;
tokenWindow : ('between' INTEGER 'and')? INTEGER ('token' | 'tokens') 'in' ;
returnClause : 'as' name | 'return' returnedGroup ('and' returnedGroup)* ;
returnedGroup : GROUP INTEGER 'as' name ;

pattern : sequence ('|' sequence)* ;
sequence : repetition+ ;
repetition : atom ('{' INTEGER (',' INTEGER)? '}')? QUESTION? ;
atom : '<' dottedName '>' | '<' STRING ('['? dictionaryOptions ']'?)? '>' | STRING | REGEX | '(' pattern ')' ;
patternOption : 'with' 'inline_match' 'on' dottedName | 'with' 'language' 'as' STRING ;

expression
    : name '.' name arguments                                                  # qualifiedCall
    | name arguments                                                           # call
    | dottedName                                                               # column
    | value=(STRING | INTEGER | FLOAT | REGEX | TRUE | FALSE | NULL)           # literal
    | 'case' subject=expression? ('when' tests+=expression 'then' results+=expression)+
        ('else' otherwise=expression)?                                         # caseExpression
    | 'cast' '(' expression 'as' name ')'                                      # castExpression
    ;
arguments : '(' (STAR | expression (',' expression)*)? ')' ;



dottedName : name ('.' name)* ;

// SystemT reserves these words too. Taking them as names costs nothing, and `name` or `input` is
// too good a column name to lose.
name
    : NAME | QUOTED_NAME | 'allow' | 'annotate' | 'ascending' | 'attribute' | 'blocks' | 'columns' | 'content_type'
    | 'default' | DESCENDING | 'detect' | 'document' | 'element' | EXACT | 'external' | 'file' | 'flags'
    | 'function' | 'insensitive' | 'language' | 'module' | 'priority' | 'require' | 'retain' | 'set' | 'split'
    | 'table' | 'token' | 'tokens' | ALLOW_EMPTY | 'always' | 'both' | CALLED | 'character' | 'characters' | 'count'
    | 'deterministic' | 'entries' | 'external_name' | 'folding' | 'input' | 'java' | 'left' | 'like' | 'locator'
    | NEVER | NOT | PMML | 'point' | 'points' | 'required' | 'right' | 'separation' | 'values'
    | 'redact' | 'replace' | 'update'
    ;

ALL : 'all' ;
ALLOW_EMPTY : 'allow_empty' ;
CALLED : 'called' ;
DESCENDING : 'descending' ;
EXACT : 'exact' ;
FALSE : 'false' ;
GROUP : 'group' ;
LEMMA_MATCH : 'lemma_match' ;
MINUS : 'minus' ;
NEVER : 'never' ;
NOT : 'not' ;
NULL : 'null' ;
ORDER : 'order' ;
PMML : 'pmml' ;
TRUE : 'true' ;
STAR : '*' ;
QUESTION : '?' ;

NAME : [a-zA-Z_] [a-zA-Z_0-9]* ;
QUOTED_NAME : '"' (~["\\\r\n] | '\\' ~[\r\n])* '"' ;
STRING : '\'' (~['\\\r\n] | '\\' ~[\r\n])* '\'' ;
INTEGER : '-'? [0-9]+ ;
FLOAT : '-'? [0-9]+ '.' [0-9]+ ;

fragment COMMENT_TAIL : (~'*' | '*'+ ~[*/])* '*'+ '/' ;
// A domain that ends in a star would end its comment. It is kept whole here, to be refused clearly.
fragment STARRED_DOMAIN : (~'*' | '*'+ ~[*/])* '@domain' ~[/\r\n]+ '/' (~[/\\\r\n] | '\\' ~[\r\n])* '*/' (~[*;] | '*'+ ~[*/;])* '*'+ '/' ;
DOC_COMMENT : '/**' ('*'* ~[*/] COMMENT_TAIL | '*'+ '/' | STARRED_DOMAIN) -> channel(HIDDEN) ;
COMMENT : ('/*' COMMENT_TAIL | '--' ~[\r\n]*) -> skip ;
BLANK : [ \t\r\n\f\u00A0\uFEFF\u001A]+ -> skip ;

// As in SystemT, the class [\\/] does not end the regex.
fragment ESCAPE : '\\' ~[\r\n] | '[' (~[\]/\r\n] | '\\/')* '\\\\/' (~[\]/\r\n] | '\\/')* ']' ;
fragment REGEX_BODY : (~[*/\\\r\n] | ESCAPE) (~[/\\\r\n] | ESCAPE)* ;
REGEX : '/' REGEX_BODY? '/' ;
LONG_REGEX : '/' REGEX_BODY? [\r\n] (~[/\\] | ESCAPE)* '/' {isNamedPattern()}? -> type(REGEX) ;

// Mistakes are tokens, so that each gets its own message.
OPEN_COMMENT : '/*' (~'*' | '*'+ ~[*/])* '*'* EOF ;
OPEN_REGEX : '/' ((~[*/\\\r\n] | '\\' ~[\r\n]) (~[/\\\r\n] | '\\' ~[\r\n])*)? ;
OPEN_QUOTE : '\'' (~['\\\r\n] | '\\' ~[\r\n])* | '"' (~["\\\r\n] | '\\' ~[\r\n])* ;
STRAY : . ;
