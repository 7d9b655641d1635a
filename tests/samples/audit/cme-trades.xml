<FIXML><Batch>
<TrdCaptRpt TrdDt="2027-09-14" LastPx="2.11" LastQty="2">
 <Instrmt ID="LO" MMY="20271200" SecTyp="OOF" PutCall="1" StrkPx="68"/>
 <Amt Typ="PREM" Amt="-4220"/><Amt Typ="TVAR" Amt="13.5"/>
 <RptSide Side="1"><Pty R="1" ID="7"/><Pty R="4" ID="8"/></RptSide>
</TrdCaptRpt>
</Batch></FIXML>
