"""LibreOffice Calc, through an extension that calls this interpreter."""
