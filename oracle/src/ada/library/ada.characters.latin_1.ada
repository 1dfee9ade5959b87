package Ada.Characters.Latin_1 is
   NUL   : Character renames ASCII.NUL;
   BEL   : Character renames ASCII.BEL;
   BS    : Character renames ASCII.BS;
   HT    : Character renames ASCII.HT;
   LF    : Character renames ASCII.LF;
   VT    : Character renames ASCII.VT;
   FF    : Character renames ASCII.FF;
   CR    : Character renames ASCII.CR;
   ESC   : Character renames ASCII.ESC;
   DEL   : Character renames ASCII.DEL;
   Space : constant Character := ' ';
end Ada.Characters.Latin_1;
