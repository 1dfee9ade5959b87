--  The values are GNAT's on Linux, but for the integer limits: the machine's integers have 64 bits.
package System is
   Min_Int      : constant := -2**63;
   Max_Int      : constant := 2**63 - 1;
   Storage_Unit : constant := 8;
   Word_Size    : constant := 64;
   Tick         : constant := 0.000_001;

   subtype Any_Priority is Integer range 0 .. 98;
   subtype Priority is Any_Priority range 0 .. 97;
   subtype Interrupt_Priority is Any_Priority range 98 .. 98;

   Default_Priority : constant Priority := 48;
   pragma Lacks (Address, Bit_Order, Fine_Delta, Max_Digits, Max_Mantissa, Memory_Size, Name, Null_Address, System_Name);
end System;
