<RECORD ID="102">
<TEXT>
Admission Date :
09/11/2002
Discharge Date :
09/15/2002
HISTORY OF PRESENT ILLNESS :
This 168 year old woman was admitted 09/11/2002 , with fever and a productive cough .
She received Intravenous Antibiotics for four days and improved .
Discharge Medications :
Levofloxacin 500 mg daily , Prednisone 20 mg daily ; Albuterol 2 puffs as needed
FOLLOW UP :
Chest film in six weeks .
DD :
09/16/2002
</TEXT>
</RECORD>
