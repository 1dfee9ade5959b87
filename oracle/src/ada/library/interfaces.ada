package Interfaces is
   type Integer_8 is range -2**7 .. 2**7 - 1;
   type Integer_16 is range -2**15 .. 2**15 - 1;
   type Integer_32 is range -2**31 .. 2**31 - 1;
   type Integer_64 is range -2**63 .. 2**63 - 1;

   type Unsigned_8 is mod 2**8;
   type Unsigned_16 is mod 2**16;
   type Unsigned_32 is mod 2**32;
   type Unsigned_64 is mod 2**64;

   type IEEE_Float_32 is digits 6;
   type IEEE_Float_64 is digits 15;
   pragma Lacks (IEEE_Extended_Float, Integer_128, Unsigned_24, Unsigned_128);

   function Shift_Left (Value : Unsigned_8; Amount : Natural) return Unsigned_8;
   function Shift_Right (Value : Unsigned_8; Amount : Natural) return Unsigned_8;
   function Shift_Right_Arithmetic (Value : Unsigned_8; Amount : Natural) return Unsigned_8;
   function Rotate_Left (Value : Unsigned_8; Amount : Natural) return Unsigned_8;
   function Rotate_Right (Value : Unsigned_8; Amount : Natural) return Unsigned_8;

   function Shift_Left (Value : Unsigned_16; Amount : Natural) return Unsigned_16;
   function Shift_Right (Value : Unsigned_16; Amount : Natural) return Unsigned_16;
   function Shift_Right_Arithmetic (Value : Unsigned_16; Amount : Natural) return Unsigned_16;
   function Rotate_Left (Value : Unsigned_16; Amount : Natural) return Unsigned_16;
   function Rotate_Right (Value : Unsigned_16; Amount : Natural) return Unsigned_16;

   function Shift_Left (Value : Unsigned_32; Amount : Natural) return Unsigned_32;
   function Shift_Right (Value : Unsigned_32; Amount : Natural) return Unsigned_32;
   function Shift_Right_Arithmetic (Value : Unsigned_32; Amount : Natural) return Unsigned_32;
   function Rotate_Left (Value : Unsigned_32; Amount : Natural) return Unsigned_32;
   function Rotate_Right (Value : Unsigned_32; Amount : Natural) return Unsigned_32;

   function Shift_Left (Value : Unsigned_64; Amount : Natural) return Unsigned_64;
   function Shift_Right (Value : Unsigned_64; Amount : Natural) return Unsigned_64;
   function Shift_Right_Arithmetic (Value : Unsigned_64; Amount : Natural) return Unsigned_64;
   function Rotate_Left (Value : Unsigned_64; Amount : Natural) return Unsigned_64;
   function Rotate_Right (Value : Unsigned_64; Amount : Natural) return Unsigned_64;
end Interfaces;

package body Interfaces is
   subtype Word is Unsigned_64;

   --  These take a value of Size bits. The caller cuts their result down to that size.
   function Up (Value : Word; Amount : Natural) return Word is (if Amount >= 64 then 0 else Value * 2**Amount);
   function Down (Value : Word; Amount : Natural) return Word is (if Amount >= 64 then 0 else Value / 2**Amount);
   function Down_With_Sign (Value : Word; Amount, Size : Natural) return Word is
     (Down (Value, Amount) or (if Value < 2**(Size - 1) then 0 else Up (Word'Last, Integer'Max (Size - Amount, 0))));
   function Rotated (Value : Word; Leftwards : Integer; Size : Positive) return Word is
     (Up (Value, Leftwards mod Size) or Down (Value, Size - Leftwards mod Size));

   function Shift_Left (Value : Unsigned_8; Amount : Natural) return Unsigned_8 is
     (Unsigned_8'Mod (Up (Word (Value), Amount)));
   function Shift_Right (Value : Unsigned_8; Amount : Natural) return Unsigned_8 is
     (Unsigned_8'Mod (Down (Word (Value), Amount)));
   function Shift_Right_Arithmetic (Value : Unsigned_8; Amount : Natural) return Unsigned_8 is
     (Unsigned_8'Mod (Down_With_Sign (Word (Value), Amount, 8)));
   function Rotate_Left (Value : Unsigned_8; Amount : Natural) return Unsigned_8 is
     (Unsigned_8'Mod (Rotated (Word (Value), Amount, 8)));
   function Rotate_Right (Value : Unsigned_8; Amount : Natural) return Unsigned_8 is
     (Unsigned_8'Mod (Rotated (Word (Value), -Amount, 8)));

   function Shift_Left (Value : Unsigned_16; Amount : Natural) return Unsigned_16 is
     (Unsigned_16'Mod (Up (Word (Value), Amount)));
   function Shift_Right (Value : Unsigned_16; Amount : Natural) return Unsigned_16 is
     (Unsigned_16'Mod (Down (Word (Value), Amount)));
   function Shift_Right_Arithmetic (Value : Unsigned_16; Amount : Natural) return Unsigned_16 is
     (Unsigned_16'Mod (Down_With_Sign (Word (Value), Amount, 16)));
   function Rotate_Left (Value : Unsigned_16; Amount : Natural) return Unsigned_16 is
     (Unsigned_16'Mod (Rotated (Word (Value), Amount, 16)));
   function Rotate_Right (Value : Unsigned_16; Amount : Natural) return Unsigned_16 is
     (Unsigned_16'Mod (Rotated (Word (Value), -Amount, 16)));

   function Shift_Left (Value : Unsigned_32; Amount : Natural) return Unsigned_32 is
     (Unsigned_32'Mod (Up (Word (Value), Amount)));
   function Shift_Right (Value : Unsigned_32; Amount : Natural) return Unsigned_32 is
     (Unsigned_32'Mod (Down (Word (Value), Amount)));
   function Shift_Right_Arithmetic (Value : Unsigned_32; Amount : Natural) return Unsigned_32 is
     (Unsigned_32'Mod (Down_With_Sign (Word (Value), Amount, 32)));
   function Rotate_Left (Value : Unsigned_32; Amount : Natural) return Unsigned_32 is
     (Unsigned_32'Mod (Rotated (Word (Value), Amount, 32)));
   function Rotate_Right (Value : Unsigned_32; Amount : Natural) return Unsigned_32 is
     (Unsigned_32'Mod (Rotated (Word (Value), -Amount, 32)));

   function Shift_Left (Value : Unsigned_64; Amount : Natural) return Unsigned_64 is (Up (Value, Amount));
   function Shift_Right (Value : Unsigned_64; Amount : Natural) return Unsigned_64 is (Down (Value, Amount));
   function Shift_Right_Arithmetic (Value : Unsigned_64; Amount : Natural) return Unsigned_64 is
     (Down_With_Sign (Value, Amount, 64));
   function Rotate_Left (Value : Unsigned_64; Amount : Natural) return Unsigned_64 is (Rotated (Value, Amount, 64));
   function Rotate_Right (Value : Unsigned_64; Amount : Natural) return Unsigned_64 is (Rotated (Value, -Amount, 64));
end Interfaces;
