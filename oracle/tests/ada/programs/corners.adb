with Ada.Text_IO; use Ada.Text_IO;
procedure Corners is
   type Index is range 0 .. 4;
   type Slots is array (Index range <>) of Character;
   type Bounded is array (3 .. 6) of Integer;
   type Grid is array (1 .. 2) of Bounded;
   type Flag is new Boolean;
   type Message (Length : Natural := 0) is record
      Number : Integer := Length * 2;
   end record;
   type Envelope (Size : Natural) is record
      Inside : Message (Size);
      Spare  : Message;
   end record;
   type Letter is access Envelope;
   subtype Small_Letter is Letter (1);
   type Row is access String;

   package Stacks is
      type Stack (Depth : Positive) is limited private;
      procedure Push (S : in out Stack; Item : Integer);
      function Top (S : Stack) return Integer;
   private
      type Cells is array (Positive range <>) of Integer;
      type Stack (Depth : Positive) is limited record
         Items : Cells (1 .. Depth);
         Count : Natural := 0;
      end record;
   end Stacks;

   package body Stacks is
      procedure Push (S : in out Stack; Item : Integer) is
      begin
         S.Items (S.Count + 1) := Item;
         S.Count := S.Count + 1;
      end Push;
      function Top (S : Stack) return Integer is (S.Items (S.Count));
   end Stacks;

   function "-" (Item : String) return String is ('<' & Item & '>');
   function "and" (Left, Right : Integer) return Integer is (Left * 10 + Right);
   function Late return Integer;

   function Early return Integer is
   begin
      return Late;
   exception
      when Program_Error => return -1;
   end Early;

   Before : constant Integer := Early;
   function Late return Integer is (1);

   Calls : Natural := 0;
   function Next return Positive is
   begin
      Calls := Calls + 1;
      return Calls;
   end Next;

   subtype Dynamic is Integer range Next .. 3;
   A, B  : String (1 .. Next) := (others => 'x');
   S     : Slots := "abc";
   G     : Grid := (others => (1, 2, 3, 4));
   Up    : Flag := True;
   Post  : Letter := new Envelope (2);
   Pile  : Stacks.Stack (2);
   Rows  : constant array (Boolean) of Row := (new String (2 .. 3), new String'("yes"));
   Third : Integer renames G (Next - 2) (5);
   Part  : String renames B (2 .. 3);
begin
   Put_Line (Before'Image & Early'Image & Dynamic'First'Image & A'Length'Image & B'Length'Image);
   Put_Line (S'First'Image & S'Last'Image & String (S (1 .. 2)) & (-"x") & Integer'Image (1 and 2));
   Put_Line (Calls'Image (2 .. 2) & Integer'Image (Calls) (2));
   Third := 30;
   G (1) := G (2) (5 .. 6) & G (1) (3 .. 4);
   Put_Line (G (1) (3)'Image & G (1) (6)'Image & G (2)'First'Image);
   Part (3) := 'y';
   Put_Line (B & Part'First'Image & Rows (False)'First'Image & Rows (True).all (2 .. 3));
   while Up loop
      Up := not Up;
   end loop;
   Post.Spare := Post.Inside;
   Post.Spare := (Length => 7, Number => <>);
   Put_Line (Up'Image & Post.Inside.Number'Image & Post.Spare.Number'Image & Boolean'Image (Post in Small_Letter));
   case S'Length is
      when 0 .. 2 | 4 => Put_Line ("wrong");
      when others     => Put_Line ("three");
   end case;
   for C in Character range 'a' .. 'c' loop
      Put (C);
   end loop;
   for I in Integer'Last - 1 .. Integer'Last loop
      Put (I'Image);
   end loop;
   for I in reverse Dynamic range 3 .. 2 loop
      Put ("never");
   end loop;
   New_Line;

   for Attempt in 1 .. 6 loop
      begin
         case Attempt is
            when 1 => Put_Line (String (S));
            when 2 => Put_Line (Slots'(S & S)'Length'Image);
            when 3 => Post.Inside := Post.Spare;
            when 4 => declare Kept : constant Small_Letter := Post; begin null; end;
            when 5 => Calls := Dynamic'(Calls);
            when 6 =>
               for I in 1 .. 3 loop
                  Stacks.Push (Pile, I);
               end loop;
         end case;
         Put_Line ("no exception");
      exception
         when Constraint_Error => Put_Line ("Constraint_Error" & Attempt'Image);
      end;
   end loop;
   Put_Line (Stacks.Top (Pile)'Image);
end Corners;
