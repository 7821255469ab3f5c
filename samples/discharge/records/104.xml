<RECORD ID="104">
<TEXT>
Admission Date :
11-02-20003
Discharge Date :
11/06/2003
HISTORY OF PRESENT ILLNESS :
The patient is an 81 year old man who fell at home . Admitted on 11/02/2003 , he had a Computed Tomography scan of the head .
He had ICU CT and EEG studies , all without findings .
Discharge Medications :
Acetaminophen 650 mg as needed ; Docusate 100 mg daily
FOLLOW UP :
Physical therapy at home .
DD :
11/06/2003
</TEXT>
</RECORD>
