with Ada.Text_IO; use Ada.Text_IO;
procedure Records is
   type Point is record
      X, Y : Integer := 1;
   end record;
   type Segment is record
      From, To : Point;
      Label    : String (1 .. 2) := "ab";
   end record;
   type Buffer (Size : Positive) is record
      Data : String (1 .. Size) := (others => '.');
      Half : Natural := Size / 2;
   end record;
   type Kind is (Circle, Square, Dot);
   type Shape (Form : Kind := Dot) is record
      Centre : Point;
      case Form is
         when Circle => Radius : Natural := 3;
         when Square => Side : Natural;
         when others => null;
      end case;
   end record;

   type Node;
   type Link is access Node;
   type Node is record
      Value : Integer;
      Next  : Link;
   end record;
   type Text is access String;
   type Pointer is access all Integer;

   S     : Segment;
   B     : Buffer (5);
   Free  : Shape;
   Fixed : Shape (Circle);
   List  : Link;
   Word  : constant Text := new String'("word");
   Cell  : aliased Integer := 5;
   Alias : constant Pointer := Cell'Access;
   End_X : Integer renames S.To.X;

   procedure Swap (P : in out Point) is
   begin
      P := (X => P.Y, Y => P.X);
   end Swap;

   procedure Reshape (Item : in out Shape) is
   begin
      Item := (Square, (0, 0), Side => 4);
   end Reshape;

   procedure Double (Target : not null access Integer) is
   begin
      Target.all := 2 * Target.all;
   end Double;
begin
   End_X := 8;
   Swap (S.To);
   Put_Line (S.To.X'Image & S.To.Y'Image & S.Label & Boolean'Image (S.From = (1, 1)));
   S := (From | To => (others => 3), others => <>);
   Put_Line (End_X'Image & S.Label);
   B.Data (2 .. 3) := "xy";
   Put_Line (B.Data & B.Half'Image & B.Size'Image & B.Data'Length'Image);
   B.Data := (others => '-');
   Put_Line (B.Data);
   Reshape (Free);
   Put_Line (Free.Form'Image & Free.Side'Image & Fixed.Radius'Image);
   Free := Fixed;
   Free := (Form => Dot, Centre => <>);
   Put_Line (Free.Form'Image & Boolean'Image (Free = Fixed));
   for I in 1 .. 3 loop
      List := new Node'(I, List);
   end loop;
   List.Next.all := (Value => 20, Next => List.Next.Next);
   while List /= null loop
      Put (List.Value'Image);
      List := List.Next;
   end loop;
   Word (1) := 'W';
   Double (Alias);
   Double (Cell'Access);
   Put_Line (Word.all & Word'Last'Image & Cell'Image);

   for Attempt in 1 .. 5 loop
      begin
         case Attempt is
            when 1 => Cell := Free.Radius;
            when 2 => Reshape (Fixed);
            when 3 => B := (Size => Attempt, others => <>);
            when 4 => Cell := List.Value;
            when 5 => Word.all := "longer";
         end case;
         Put_Line ("no exception");
      exception
         when Constraint_Error => Put_Line ("Constraint_Error" & Attempt'Image);
      end;
   end loop;
end Records;
