with Ada.Containers; use Ada.Containers;
with Ada.Containers.Generic_Array_Sort;
with Ada.Containers.Generic_Constrained_Array_Sort;
with Ada.Containers.Vectors;
with Ada.Exceptions; use Ada.Exceptions;
with Ada.Text_IO;    use Ada.Text_IO;
procedure Library_Vectors is
   type Index is range -2 .. 30;
   package Numbers is new Vectors (Index, Integer);
   package Sorting is new Numbers.Generic_Sorting;
   use Numbers;

   type Day is (Mon, Tue, Wed);
   type Hours is array (Day) of Natural;
   procedure Sort is new Generic_Array_Sort (Positive, Character, String);
   procedure Sort is new Generic_Constrained_Array_Sort (Day, Natural, Hours, ">");

   V, W     : Vector;
   Position : Cursor;
   Word     : String := "rendezvous";
   Worked   : Hours := (3, 9, 5);

   procedure Show (Container : Vector) is
   begin
      for Each of Container loop
         Put (Each'Image);
      end loop;
      Put_Line (" (" & Container.Length'Image & Container.Last_Index'Image & ')');
   end Show;

   procedure Show (Position : Cursor) is
   begin
      Put (if Has_Element (Position) then To_Index (Position)'Image & ':' & Element (Position)'Image else " none");
   end Show;

   procedure Double (Item : in out Integer) is
   begin
      Item := 2 * Item;
   end Double;
begin
   Show (V);
   for N in 1 .. 10 loop
      V.Append (N * 7 mod 11);
   end loop;
   W := V;
   V (0) := 50;
   V.Update_Element (V.Last, Double'Access);
   V.Replace_Element (-2, V (-1) + V.Last_Element);
   V.Prepend (0, Count => 2);
   V.Insert (V.Find (50), 49, Position);
   Show (Position);
   V.Delete (Position, Count => 3);
   Show (Position);
   V.Delete_First;
   V.Delete_Last (2);
   Show (V);
   Show (W);

   for Each of reverse W loop
      Each := Each mod 4;
   end loop;
   W.Swap (-2, 7);
   W.Reverse_Elements;
   Show (W);
   Put (W.Find_Index (3)'Image & W.Reverse_Find_Index (3)'Image & W.Find_Index (9)'Image & W.Contains (0)'Image);
   Show (W.Reverse_Find (1, W.To_Cursor (3)));
   Show (W.To_Cursor (8));
   Show (Previous (W.First));
   New_Line;
   for Each in reverse W.Iterate (Start => W.To_Cursor (0)) loop
      Show (Each);
   end loop;
   V.Reverse_Iterate (Show'Access);
   New_Line;

   Sorting.Sort (V);
   Put (Sorting.Is_Sorted (V)'Image & Sorting.Is_Sorted (W)'Image);
   Sorting.Sort (W);
   Sorting.Merge (V, W);
   Show (V);
   Put_Line (Boolean'Image (W = Empty_Vector) & Boolean'Image (Vector'(1 & 2 & 3) = 1 & (2 & 3)));
   W.Set_Length (3);
   for Each in W.First_Index .. W.Last_Index loop
      W (Each) := Integer (Each);
   end loop;
   W.Insert (0, W);
   W.Append (To_Vector (8, Length => 2));
   V.Move (Source => W);
   V.Reserve_Capacity (20);
   Show (V);
   Put_Line (W.Is_Empty'Image & Boolean'Image (V.Capacity >= 20) & Boolean'Image (V.Copy = V));

   for Misuse in 1 .. 9 loop
      begin
         case Misuse is
            when 1 => Put (Integer'Image (V (6)));
            when 2 => Put (W.First_Element'Image);
            when 3 => Put (Element (No_Element)'Image);
            when 4 => W.Replace_Element (V.First, 0);
            when 5 => V.Insert (7, New_Item => 0);
            when 6 => V.Delete (7);
            when 7 => W.Append (0, Count => 34);
            when 8 => W := V.Copy (Capacity => 1);
            when 9 =>
               for Each of V loop
                  V.Append (0);
               end loop;
         end case;
      exception
         when Error : others => Put_Line (Misuse'Image & ' ' & Exception_Name (Error));
      end;
   end loop;

   Sort (Word (2 .. 10));
   Sort (Word (1 .. 0));
   Sort (Worked);
   Put_Line (Word & Worked (Mon)'Image & Worked (Tue)'Image & Worked (Wed)'Image);
end Library_Vectors;
