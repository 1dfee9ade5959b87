pragma Ada_2022;
with Ada.Text_IO; use Ada.Text_IO;
procedure Numbers is
   type Volt is delta 0.1 range -10.0 .. 10.0;
   type Exact is delta 0.1 range 0.0 .. 10.0 with Small => 0.1;
   type Money is delta 0.01 digits 8;
   type Word is mod 2 ** 64;
   type Color is (Red, Green);
   type Point is record X, Y : Integer; end record;
   type Row is array (1 .. 3) of Color;
   type Grid is array (1 .. 2, 1 .. 2) of Integer;
   type Label (Length : Natural := 0) is null record;
   type Line is record From : Point; Colors : Row; Text : String (1 .. 3); end record;

   V : Volt := 2.5;
   M : constant Money := 19.99;
   W : Word := Word'Last;
   L : Label;
   F : constant Label (1) := (Length => 1);
   task T with Storage_Size => 100_000;
   task body T is begin null; end T;

   function Read (Text : String) return String is
   begin
      return Integer'Value (Text)'Image;
   exception
      when Constraint_Error => return " bad";
   end Read;
begin
   Put_Line (Volt'Image (V * 3) & Volt'Image (V * V) & Float (Volt'Small)'Image & Integer (V)'Image & Exact'Succ (0.3)'Image);
   Put_Line (Money'Image (M / 3) & Money'Image (M * 1.5) & Duration (M)'Image & Integer (M / Money'(0.5))'Image);
   Put_Line (W'Image & Word'Image (W * W) & Word'Image (W + 2) & Boolean'Image (0.1 * 3 = 0.3));
   Put_Line (Read (" 16#FF# ") & Read ("1_0E1") & Read ("1 2") & Read ("3000000000") & Color'Value ("green")'Image);
   Put_Line (L'Constrained'Image & F'Constrained'Image & Boolean'Image (T'Storage_Size >= 100_000) & Color'Size'Image);
   Put_Line (Point'(1, -2)'Image);
   Put_Line (Grid'((1, 2), (3, 4))'Image);
   Put_Line (Line'((0, 0), (Red, Green, Red), "a""b")'Image);
   V := V * 5;
exception
   when Constraint_Error => Put_Line ("too many volts");
end Numbers;
