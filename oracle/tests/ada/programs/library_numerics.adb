with Ada.Exceptions;                    use Ada.Exceptions;
with Ada.Float_Text_IO;
with Ada.Numerics;                      use Ada.Numerics;
with Ada.Numerics.Elementary_Functions; use Ada.Numerics.Elementary_Functions;
with Ada.Numerics.Generic_Elementary_Functions;
with Ada.Text_IO;                       use Ada.Text_IO;
with Interfaces;                        use Interfaces;
procedure Library_Numerics is
   type Share is digits 15 range 0.0 .. 1.0;
   package Share_Functions is new Generic_Elementary_Functions (Share);

   type Floats is array (Positive range <>) of Float;
   type Amounts is array (Positive range <>) of Natural;

   procedure Show (Values : Floats) is
   begin
      for Value of Values loop
         Ada.Float_Text_IO.Put (Value, Fore => 5, Aft => 3, Exp => 0);
      end loop;
      New_Line;
   end Show;
begin
   Show ((Sqrt (2.0), Log (e), Log (8.0, Base => 2.0), Exp (1.0), 2.0**0.5, 0.0**2.0));
   Show ((Sin (Pi / 6.0), Cos (1.0), Tan (1.0), Cot (1.0)));
   Show ((Sin (390.0, 360.0), Cos (-120.0, 360.0), Tan (45.0, 360.0), Cot (30.0, 360.0)));
   Show ((Arcsin (0.5), Arccos (-1.0), Arctan (1.0), Arctan (-1.0, -1.0), Arccot (-1.0)));
   Show ((Arcsin (1.0, 360.0), Arccos (0.5, 360.0), Arctan (1.0, 0.0, 360.0), Arccot (1.0, Cycle => 360.0)));
   Show ((Sinh (1.0), Cosh (1.0), Tanh (1.0), Coth (1.0), Arcsinh (1.0), Arccosh (2.0), Arctanh (0.5), Arccoth (2.0)));
   Put_Line (Boolean'Image (Sin (180.0, 360.0) = 0.0 and Cos (270.0, 360.0) = 0.0 and Sin (90.0, 360.0) = 1.0));
   Put_Line (Share'Base'Image (Share_Functions.Sqrt (9.0)));

   for Misuse in 1 .. 11 loop
      begin
         Show ((1 => (case Misuse is
                         when 1  => Sqrt (-1.0),
                         when 2  => Log (0.0),
                         when 3  => Log (2.0, Base => 1.0),
                         when 4  => 0.0**0.0,
                         when 5  => 0.0**(-1.0),
                         when 6  => Arcsin (1.5),
                         when 7  => Arctan (0.0, 0.0),
                         when 8  => Tan (90.0, 360.0),
                         when 9  => Sin (1.0, Cycle => 0.0),
                         when 10 => Arctanh (1.0),
                         when 11 => Cot (0.0))));
      exception
         when Error : others => Put_Line (Misuse'Image & ' ' & Exception_Name (Error));
      end;
   end loop;

   for Amount of Amounts'(0, 1, 7, 8, 63, 64, 65) loop
      declare
         Byte : constant Unsigned_8 := 2#1001_0110#;
         Word : constant Unsigned_64 := 2**63 + 5;
      begin
         Put_Line (Shift_Left (Byte, Amount)'Image & Shift_Right (Byte, Amount)'Image
                   & Shift_Right_Arithmetic (Byte, Amount)'Image
                   & Rotate_Left (Byte, Amount)'Image & Rotate_Right (Byte, Amount)'Image);
         Put_Line (Shift_Left (Word, Amount)'Image & Shift_Right (Word, Amount)'Image
                   & Shift_Right_Arithmetic (Word, Amount)'Image
                   & Rotate_Left (Word, Amount)'Image & Rotate_Right (Word, Amount)'Image);
      end;
   end loop;
   Put_Line (Rotate_Left (Unsigned_32'(16#8000_0001#), 4)'Image & Shift_Right_Arithmetic (Unsigned_16'(64), 3)'Image);
end Library_Numerics;
