generic
   type Index_Type is (<>);
   with function Before (Left, Right : Index_Type) return Boolean;
   with procedure Swap (Left, Right : Index_Type);
procedure Ada.Containers.Generic_Sort (First, Last : Index_Type'Base);

--  Heapsort. The nodes are numbered from 1, so that the children of N are 2 * N and 2 * N + 1.
procedure Ada.Containers.Generic_Sort (First, Last : Index_Type'Base) is
   Origin : constant Long_Integer := Index_Type'Pos (First);
   Length : constant Long_Integer := Index_Type'Pos (Last) - Origin + 1;

   function Index (Node : Long_Integer) return Index_Type is (Index_Type'Val (Origin + (Node - 1)));

   procedure Sift_Down (Root, Last_Node : Long_Integer) is
      Parent : Long_Integer := Root;
      Child  : Long_Integer := 2 * Root;
   begin
      while Child <= Last_Node loop
         if Child < Last_Node and then Before (Index (Child), Index (Child + 1)) then
            Child := Child + 1;
         end if;
         exit when not Before (Index (Parent), Index (Child));
         Swap (Index (Parent), Index (Child));
         Parent := Child;
         Child := 2 * Parent;
      end loop;
   end Sift_Down;
begin
   for Root in reverse 1 .. Length / 2 loop
      Sift_Down (Root, Length);
   end loop;
   for Node in reverse 2 .. Length loop
      Swap (First, Index (Node));
      Sift_Down (1, Node - 1);
   end loop;
end Ada.Containers.Generic_Sort;
