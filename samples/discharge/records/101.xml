<RECORD ID="101">
<TEXT>
ADMISSION DATE :
20050301
DISCHARGE DATE :
20050305
HISTORY OF PRESENT ILLNESS :
The patient is a 64 year old retired welder with chest pain on exertion .
He had an ECG in the emergency room , which showed no acute change .
DISCHARGE MEDICATIONS :
Aspirin 81 mg daily
Metoprolol 25 twice a day
FOLLOW UP :
Cardiology clinic in two weeks .
DD :
20050305
</TEXT>
</RECORD>
