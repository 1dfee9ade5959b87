--  What the reader does not declare itself: that is Boolean, Character, Integer, Duration, String and the exceptions.
package Standard is
   subtype Natural is Integer range 0 .. Integer'Last;
   subtype Positive is Integer range 1 .. Integer'Last;

   type Short_Short_Integer is range -2**7 .. 2**7 - 1;
   type Short_Integer is range -2**15 .. 2**15 - 1;
   type Long_Integer is range -2**63 .. 2**63 - 1;
   type Long_Long_Integer is range -2**63 .. 2**63 - 1;

   type Float is digits 6;
   type Long_Float is digits 15;

   pragma Lacks (Long_Long_Float, Short_Float, Wide_Character, Wide_String, Wide_Wide_Character, Wide_Wide_String);

   Numeric_Error : exception renames Constraint_Error;

   package ASCII is
      NUL   : constant Character := Character'Val (0);
      BEL   : constant Character := Character'Val (7);
      BS    : constant Character := Character'Val (8);
      HT    : constant Character := Character'Val (9);
      LF    : constant Character := Character'Val (10);
      VT    : constant Character := Character'Val (11);
      FF    : constant Character := Character'Val (12);
      CR    : constant Character := Character'Val (13);
      ESC   : constant Character := Character'Val (27);
      DEL   : constant Character := Character'Val (127);
      pragma Lacks
        (SOH, STX, ETX, EOT, ENQ, ACK, SO, SI, DLE, DC1, DC2, DC3, DC4, NAK, SYN, ETB, CAN, EM, SUB, FS, GS, RS, US);
   end ASCII;
end Standard;
