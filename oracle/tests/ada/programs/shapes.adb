with Ada.Text_IO; use Ada.Text_IO;
procedure Shapes is
   subtype Small is Integer range 1 .. 3;
   type Matrix is array (Integer range <>, Integer range <>) of Integer;
   type Wide is array (Integer range <>) of Integer;
   type Narrow is array (Small range <>) of Integer;
   type Pair_Access is access Wide (3 .. 4);
   type Small_Access is access Small;
   type Holder (Last : Integer) is record
      Items : Narrow (1 .. Last);
   end record;

   package Signs is
      type Sign is ('+', '-');
      function "-" (Left, Right : Integer) return Integer is (0);
   end Signs;

   Calls : Natural := 0;
   function Count (Value : Integer) return Integer is
   begin
      Calls := Calls + 1;
      return Value;
   end Count;

   function Bounds (Item : Matrix) return String is
     (Item'First (1)'Image & Item'Last (1)'Image & Item'First (2)'Image & Item'Last (2)'Image);

   procedure Touch (Item : in out Narrow) is null;

   Empty : Matrix (1 .. 0, 5 .. 7);
   Long  : Wide (0 .. 2) := (others => 0);
   Pair  : constant Pair_Access := new Wide'(1 => 8, 2 => 9);
   Spare : constant Small_Access := new Small;
   Minus : constant Signs.Sign := '-';
begin
   Put_Line (Bounds (Empty) & Boolean'Image (Empty = (1 .. 2 => (Count (1) .. 0 => 0))));
   Calls := 0;
   Put_Line (Bounds ((1 .. 3 => (Count (4) .. 5 => 0))));
   Spare.all := 2;
   Put_Line (Calls'Image & Pair (3)'Image & Spare.all'Image & Minus'Image);
   declare
      use Signs;
   begin
      Put_Line (Integer'Image (Calls - 5));
   end;

   for Attempt in 1 .. 4 loop
      begin
         case Attempt is
            when 1 => Put_Line (Bounds ((1 => (Count (1) .. 2 => 0), 2 => (Count (2) .. 3 => 0))));
            when 2 => Empty := (1 .. 0 => (1 .. Count (2) => 0));
            when 3 => Touch (Narrow (Long));
            when 4 =>
               declare
                  Item : Holder (Count (4));
               begin
                  Put_Line (Item.Items'Length'Image);
               end;
         end case;
         Put_Line ("no exception");
      exception
         when Constraint_Error => Put_Line ("Constraint_Error" & Attempt'Image);
      end;
   end loop;
end Shapes;
