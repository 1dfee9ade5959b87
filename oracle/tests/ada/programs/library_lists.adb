with Ada.Containers.Doubly_Linked_Lists;
with Ada.Exceptions; use Ada.Exceptions;
with Ada.Text_IO;    use Ada.Text_IO;
procedure Library_Lists is
   package Letters is new Ada.Containers.Doubly_Linked_Lists (Character);
   use Letters;

   function Before (Left, Right : Character) return Boolean is
     (Character'Pos (Left) mod 32 < Character'Pos (Right) mod 32);
   package Ignoring_Case is new Generic_Sorting (Before);

   function To_List (Text : String) return List is
      Result : List;
   begin
      for Each of Text loop
         Result.Append (Each);
      end loop;
      return Result;
   end To_List;

   procedure Show_One (Position : Cursor) is
   begin
      Put (Element (Position));
   end Show_One;

   procedure Show (Container : List) is
   begin
      for Each of Container loop
         Put (Each);
      end loop;
      Put (' ');
      Container.Reverse_Iterate (Show_One'Access);
      Put_Line (Container.Length'Image);
   end Show;

   L        : List := To_List ("abcdefghij");
   M        : List := L;
   Kept     : constant Cursor := L.Find ('f');
   Position : Cursor := L.Find ('b');
begin
   L.Delete (Position, Count => 3);
   L.Delete_First;
   L.Delete_Last (2);
   L.Prepend ('<', Count => 2);
   L.Insert (Kept, '+', Position, Count => 3);
   L (Position) := '*';
   L.Replace_Element (Next (Kept), 'G');
   Show_One (Kept);
   Show (L);
   Show (M);

   L.Swap (L.First, Kept);
   Show_One (Kept);
   L.Swap_Links (Kept, Next (Kept));
   L.Swap_Links (L.Last, L.First);
   L.Swap_Links (Position, Previous (Position));
   L.Swap_Links (Kept, Kept);
   Show (L);
   L.Reverse_Elements;
   L.Splice (Before => No_Element, Position => Position);
   Position := M.Reverse_Find ('c');
   L.Splice (Kept, M, Position);
   Show_One (Next (Position));
   Show (L);
   L.Splice (L.First, M);
   Show (L);
   Show (M);

   L := To_List ("bCaBcAb");
   M := To_List ("AaC");
   Ignoring_Case.Sort (L);
   Show (L);
   Ignoring_Case.Merge (L, M);
   Show (L);
   for Each in L.Iterate (Start => L.Find ('B')) loop
      Show_One (Each);
   end loop;
   Put_Line (Ignoring_Case.Is_Sorted (L)'Image & L.Contains ('z')'Image & L.First_Element & L.Last_Element);

   for Round in Character range 'a' .. 'z' loop
      M.Append (Round);
      M.Append ('.');
      M.Delete_First;
   end loop;
   Show (M);
   M.Delete_First (24);
   Put_Line (Boolean'Image (M = To_List ("z.")) & Boolean'Image (M = To_List (".z")));
   M.Move (Source => L);

   for Misuse in 1 .. 4 loop
      begin
         case Misuse is
            when 1 => Put (L.First_Element);
            when 2 => Show_One (Next (M.Last));
            when 3 => L.Insert (M.First, 'x');
            when 4 =>
               for Each of M loop
                  M.Delete_First;
               end loop;
         end case;
      exception
         when Error : others => Put_Line (Misuse'Image & ' ' & Exception_Name (Error));
      end;
   end loop;
end Library_Lists;
