<RECORD ID="103">
<TEXT>
ADMISSION DATE :
2004-05-19
DISCHARGE DATE :
2004-05-16
HISTORY OF PRESENT ILLNESS :
A 47-year-old teacher with flank pain . We recommended an IVP before discharge .
She had a CT of the abdomen , which showed a small stone .
MEDICATIONS ON DISCHARGE :
Tamsulosin 1 capsule daily
Ibuprofen 400 every six hours
FOLLOW UP :
Urology clinic in one month .
D :
2004-05-16
</TEXT>
</RECORD>
