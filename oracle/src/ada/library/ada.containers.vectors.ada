--  Element_Type may be indefinite, so that this is Indefinite_Vectors too.
with Ada.Containers.Sequences;
with Ada.Finalization;
with Ada.Iterator_Interfaces;
generic
   type Index_Type is range <>;
   type Element_Type (<>) is private;
   with function "=" (Left, Right : Element_Type) return Boolean is <>;
package Ada.Containers.Vectors is
   subtype Extended_Index is Index_Type'Base
     range Index_Type'First - 1 .. Index_Type'Min (Index_Type'Base'Last - 1, Index_Type'Last) + 1;
   No_Index : constant Extended_Index := Extended_Index'First;

   type Vector is tagged private
     with Constant_Indexing => Constant_Reference, Variable_Indexing => Reference,
          Default_Iterator => Iterate, Iterator_Element => Element_Type;
   type Cursor is private;

   Empty_Vector : constant Vector;
   No_Element   : constant Cursor;

   function Has_Element (Position : Cursor) return Boolean;
   package Vector_Iterator_Interfaces is new Ada.Iterator_Interfaces (Cursor, Has_Element);

   type Constant_Reference_Type (Element : not null access constant Element_Type) is private
     with Implicit_Dereference => Element;
   type Reference_Type (Element : not null access Element_Type) is private with Implicit_Dereference => Element;

   function "=" (Left, Right : Vector) return Boolean;

   function Empty (Capacity : Count_Type := 10) return Vector;
   function To_Vector (Length : Count_Type) return Vector;
   function To_Vector (New_Item : Element_Type; Length : Count_Type) return Vector;
   function "&" (Left, Right : Vector) return Vector;
   function "&" (Left : Vector; Right : Element_Type) return Vector;
   function "&" (Left : Element_Type; Right : Vector) return Vector;
   function "&" (Left, Right : Element_Type) return Vector;

   function Capacity (Container : Vector) return Count_Type;
   procedure Reserve_Capacity (Container : in out Vector; Capacity : Count_Type);
   function Length (Container : Vector) return Count_Type;
   function Is_Empty (Container : Vector) return Boolean;
   procedure Set_Length (Container : in out Vector; Length : Count_Type);
   procedure Clear (Container : in out Vector);

   function To_Cursor (Container : Vector; Index : Extended_Index) return Cursor;
   function To_Index (Position : Cursor) return Extended_Index;

   function Element (Container : Vector; Index : Index_Type) return Element_Type;
   function Element (Position : Cursor) return Element_Type;
   procedure Replace_Element (Container : in out Vector; Index : Index_Type; New_Item : Element_Type);
   procedure Replace_Element (Container : in out Vector; Position : Cursor; New_Item : Element_Type);
   procedure Query_Element
     (Container : Vector; Index : Index_Type; Process : not null access procedure (Element : Element_Type));
   procedure Query_Element (Position : Cursor; Process : not null access procedure (Element : Element_Type));
   procedure Update_Element
     (Container : in out Vector; Index : Index_Type;
      Process : not null access procedure (Element : in out Element_Type));
   procedure Update_Element
     (Container : in out Vector; Position : Cursor;
      Process : not null access procedure (Element : in out Element_Type));

   function Constant_Reference (Container : Vector; Index : Index_Type) return Constant_Reference_Type;
   function Constant_Reference (Container : Vector; Position : Cursor) return Constant_Reference_Type;
   function Reference (Container : in out Vector; Index : Index_Type) return Reference_Type;
   function Reference (Container : in out Vector; Position : Cursor) return Reference_Type;

   procedure Assign (Target : in out Vector; Source : Vector);
   function Copy (Source : Vector; Capacity : Count_Type := 0) return Vector;
   procedure Move (Target, Source : in out Vector);

   procedure Insert (Container : in out Vector; Before : Extended_Index; New_Item : Vector);
   procedure Insert (Container : in out Vector; Before : Cursor; New_Item : Vector);
   procedure Insert (Container : in out Vector; Before : Cursor; New_Item : Vector; Position : out Cursor);
   procedure Insert
     (Container : in out Vector; Before : Extended_Index; New_Item : Element_Type; Count : Count_Type := 1);
   procedure Insert (Container : in out Vector; Before : Cursor; New_Item : Element_Type; Count : Count_Type := 1);
   procedure Insert
     (Container : in out Vector; Before : Cursor; New_Item : Element_Type; Position : out Cursor;
      Count : Count_Type := 1);
   procedure Insert (Container : in out Vector; Before : Extended_Index; Count : Count_Type := 1);
   procedure Insert (Container : in out Vector; Before : Cursor; Position : out Cursor; Count : Count_Type := 1);
   procedure Insert_Space (Container : in out Vector; Before : Extended_Index; Count : Count_Type := 1);
   procedure Insert_Space (Container : in out Vector; Before : Cursor; Position : out Cursor; Count : Count_Type := 1);
   procedure Prepend (Container : in out Vector; New_Item : Vector);
   procedure Prepend (Container : in out Vector; New_Item : Element_Type; Count : Count_Type := 1);
   procedure Append (Container : in out Vector; New_Item : Vector);
   procedure Append (Container : in out Vector; New_Item : Element_Type; Count : Count_Type := 1);

   procedure Insert_Vector (Container : in out Vector; Before : Extended_Index; New_Item : Vector) renames Insert;
   procedure Insert_Vector (Container : in out Vector; Before : Cursor; New_Item : Vector) renames Insert;
   procedure Insert_Vector (Container : in out Vector; Before : Cursor; New_Item : Vector; Position : out Cursor)
     renames Insert;
   procedure Prepend_Vector (Container : in out Vector; New_Item : Vector) renames Prepend;
   procedure Append_Vector (Container : in out Vector; New_Item : Vector) renames Append;
   pragma Lacks (New_Vector);

   procedure Delete (Container : in out Vector; Index : Extended_Index; Count : Count_Type := 1);
   procedure Delete (Container : in out Vector; Position : in out Cursor; Count : Count_Type := 1);
   procedure Delete_First (Container : in out Vector; Count : Count_Type := 1);
   procedure Delete_Last (Container : in out Vector; Count : Count_Type := 1);

   procedure Reverse_Elements (Container : in out Vector);
   procedure Swap (Container : in out Vector; I, J : Index_Type);
   procedure Swap (Container : in out Vector; I, J : Cursor);

   function First_Index (Container : Vector) return Index_Type;
   function First (Container : Vector) return Cursor;
   function First_Element (Container : Vector) return Element_Type;
   function Last_Index (Container : Vector) return Extended_Index;
   function Last (Container : Vector) return Cursor;
   function Last_Element (Container : Vector) return Element_Type;
   function Next (Position : Cursor) return Cursor;
   function Previous (Position : Cursor) return Cursor;
   procedure Next (Position : in out Cursor);
   procedure Previous (Position : in out Cursor);

   function Find_Index
     (Container : Vector; Item : Element_Type; Index : Index_Type := Index_Type'First) return Extended_Index;
   function Reverse_Find_Index
     (Container : Vector; Item : Element_Type; Index : Index_Type := Index_Type'Last) return Extended_Index;
   function Find (Container : Vector; Item : Element_Type; Position : Cursor := No_Element) return Cursor;
   function Reverse_Find (Container : Vector; Item : Element_Type; Position : Cursor := No_Element) return Cursor;
   function Contains (Container : Vector; Item : Element_Type) return Boolean;

   procedure Iterate (Container : Vector; Process : not null access procedure (Position : Cursor));
   procedure Reverse_Iterate (Container : Vector; Process : not null access procedure (Position : Cursor));
   function Iterate (Container : Vector) return Vector_Iterator_Interfaces.Reversible_Iterator'Class;
   function Iterate (Container : Vector; Start : Cursor) return Vector_Iterator_Interfaces.Reversible_Iterator'Class;

   generic
      with function "<" (Left, Right : Element_Type) return Boolean is <>;
   package Generic_Sorting is
      function Is_Sorted (Container : Vector) return Boolean;
      procedure Sort (Container : in out Vector);
      procedure Merge (Target, Source : in out Vector);
   end Generic_Sorting;
private
   package Storage is new Sequences (Element_Type);

   type Vector is tagged record
      Items    : Storage.Sequence;
      Reserved : Count_Type := 0;
   end record;

   type Vector_Access is access constant Vector;

   type Cursor is record
      Container : Vector_Access;
      Place     : Natural := 0;
   end record;

   type Constant_Reference_Type (Element : not null access constant Element_Type) is null record;
   type Reference_Type (Element : not null access Element_Type) is null record;

   type Iterator is new Finalization.Limited_Controlled and Vector_Iterator_Interfaces.Reversible_Iterator with record
      Container : Vector_Access;
      Length    : Natural;
      Start     : Cursor;
   end record;

   overriding procedure Finalize (Object : in out Iterator);
   overriding function First (Object : Iterator) return Cursor;
   overriding function Next (Object : Iterator; Position : Cursor) return Cursor;
   overriding function Last (Object : Iterator) return Cursor;
   overriding function Previous (Object : Iterator; Position : Cursor) return Cursor;

   Empty_Vector : constant Vector := (others => <>);
   No_Element   : constant Cursor := (null, 0);
end Ada.Containers.Vectors;

with Ada.Containers.Checks; use Ada.Containers.Checks;
with Ada.Containers.Generic_Sort;
package body Ada.Containers.Vectors is
   use type Storage.Slot_Array;

   --  An element's place is its position counted from 1, whatever Index_Type is.

   function Place_Of (Index : Index_Type'Base) return Integer is
     (Integer (Long_Integer (Index) - Long_Integer (No_Index)));
   function Index_Of (Place : Natural) return Extended_Index is
     (Extended_Index (Long_Integer (No_Index) + Long_Integer (Place)));

   function Cursor_At (Container : Vector; Place : Integer) return Cursor is
     (if Place in 1 .. Container.Items.Length then (Container'Unrestricted_Access, Place) else No_Element);
   function Owns (Container : Vector; Position : Cursor) return Boolean is
     (Position.Container = Vector_Access'(Container'Unrestricted_Access));

   --  The place of an element, or of one of the next few places beyond the last.
   function Checked (Container : Vector; Index : Index_Type'Base; Beyond : Natural := 0) return Positive is
      Place : constant Integer := Place_Of (Index);
   begin
      if Place not in 1 .. Container.Items.Length + Beyond then
         raise Constraint_Error with "Index is out of range";
      end if;
      return Place;
   end Checked;

   function Checked (Container : Vector; Position : Cursor) return Positive is
   begin
      Require_Element (Position.Container /= null);
      Require_Own_Cursor (Owns (Container, Position));
      Require_Element (Has_Element (Position));
      return Position.Place;
   end Checked;

   function Place_Before (Container : Vector; Before : Cursor) return Positive is
   begin
      Require_Own_Cursor (Before.Container = null or else Owns (Container, Before));
      return (if Has_Element (Before) then Before.Place else Container.Items.Length + 1);
   end Place_Before;

   function Copies (Item : Element_Type; Count : Count_Type) return Storage.Slot_Array is
     (1 .. Natural (Count) => (True, Item));
   function Space (Count : Count_Type) return Storage.Slot_Array is
     (1 .. Natural (Count) => (Filled => True, Item => <>));

   procedure Require_Room (Container : Vector; Count : Natural) is
   begin
      if Count > 0 and then Index_Of (Container.Items.Length + Count) > Index_Type'Last then
         raise Constraint_Error with "the vector would be longer than its index allows";
      end if;
   end Require_Room;

   procedure Insert_Slots (Container : in out Vector; Before : Positive; Slots : Storage.Slot_Array) is
   begin
      Require_Room (Container, Slots'Length);
      Storage.Insert (Container.Items, Before, Slots);
   end Insert_Slots;

   procedure Insert_Slots
     (Container : in out Vector; Before : Cursor; Slots : Storage.Slot_Array; Position : out Cursor) is
      Place : constant Positive := Place_Before (Container, Before);
   begin
      Insert_Slots (Container, Place, Slots);
      Position := Cursor_At (Container, Place);
   end Insert_Slots;

   function To_Vector (Slots : Storage.Slot_Array) return Vector is
      Result : Vector;
   begin
      Insert_Slots (Result, 1, Slots);
      return Result;
   end To_Vector;

   function Has_Element (Position : Cursor) return Boolean is
     (Position.Container /= null and then Position.Place <= Position.Container.Items.Length);

   function "=" (Left, Right : Vector) return Boolean is
     (Left.Items.Length = Right.Items.Length
      and then (for all Place in 1 .. Left.Items.Length =>
                  Left.Items.Slots (Place).Item = Right.Items.Slots (Place).Item));

   function Empty (Capacity : Count_Type := 10) return Vector is (Items => <>, Reserved => Capacity);
   function To_Vector (Length : Count_Type) return Vector is (To_Vector (Space (Length)));
   function To_Vector (New_Item : Element_Type; Length : Count_Type) return Vector is
     (To_Vector (Copies (New_Item, Length)));
   function "&" (Left, Right : Vector) return Vector is
     (To_Vector (Storage.Contents (Left.Items) & Storage.Contents (Right.Items)));
   function "&" (Left : Vector; Right : Element_Type) return Vector is
     (To_Vector (Storage.Contents (Left.Items) & Copies (Right, 1)));
   function "&" (Left : Element_Type; Right : Vector) return Vector is
     (To_Vector (Copies (Left, 1) & Storage.Contents (Right.Items)));
   function "&" (Left, Right : Element_Type) return Vector is (To_Vector (Copies (Left, 1) & Copies (Right, 1)));

   function Capacity (Container : Vector) return Count_Type is
     (Count_Type'Max (Container.Reserved, Length (Container)));

   procedure Reserve_Capacity (Container : in out Vector; Capacity : Count_Type) is
   begin
      Container.Reserved := Capacity;
   end Reserve_Capacity;

   function Length (Container : Vector) return Count_Type is (Count_Type (Container.Items.Length));
   function Is_Empty (Container : Vector) return Boolean is (Container.Items.Length = 0);

   procedure Set_Length (Container : in out Vector; Length : Count_Type) is
      Present : constant Count_Type := Count_Type (Container.Items.Length);
   begin
      if Length < Present then
         Delete_Last (Container, Present - Length);
      else
         Insert_Slots (Container, Container.Items.Length + 1, Space (Length - Present));
      end if;
   end Set_Length;

   procedure Clear (Container : in out Vector) is
   begin
      Storage.Clear (Container.Items);
   end Clear;

   function To_Cursor (Container : Vector; Index : Extended_Index) return Cursor is
     (if Index > Last_Index (Container) then No_Element else Cursor_At (Container, Place_Of (Index)));
   function To_Index (Position : Cursor) return Extended_Index is
     (if Has_Element (Position) then Index_Of (Position.Place) else No_Index);

   function Element (Container : Vector; Index : Index_Type) return Element_Type is
     (Container.Items.Slots (Checked (Container, Index)).Item);

   function Element (Position : Cursor) return Element_Type is
   begin
      Require_Element (Has_Element (Position));
      return Position.Container.Items.Slots (Position.Place).Item;
   end Element;

   procedure Replace_Element (Container : in out Vector; Index : Index_Type; New_Item : Element_Type) is
   begin
      Container.Items.Slots (Checked (Container, Index)) := (True, New_Item);
   end Replace_Element;

   procedure Replace_Element (Container : in out Vector; Position : Cursor; New_Item : Element_Type) is
   begin
      Container.Items.Slots (Checked (Container, Position)) := (True, New_Item);
   end Replace_Element;

   procedure Query_Element
     (Container : Vector; Index : Index_Type; Process : not null access procedure (Element : Element_Type)) is
      Length_Before : constant Natural := Container.Items.Length;
   begin
      Process (Container.Items.Slots (Checked (Container, Index)).Item);
      Require_No_Tampering (Length_Before, Container.Items.Length);
   end Query_Element;

   procedure Query_Element (Position : Cursor; Process : not null access procedure (Element : Element_Type)) is
   begin
      Require_Element (Has_Element (Position));
      Query_Element (Position.Container.all, To_Index (Position), Process);
   end Query_Element;

   procedure Update_Element
     (Container : in out Vector; Index : Index_Type;
      Process : not null access procedure (Element : in out Element_Type)) is
      Length_Before : constant Natural := Container.Items.Length;
   begin
      Process (Container.Items.Slots (Checked (Container, Index)).Item);
      Require_No_Tampering (Length_Before, Container.Items.Length);
   end Update_Element;

   procedure Update_Element
     (Container : in out Vector; Position : Cursor;
      Process : not null access procedure (Element : in out Element_Type)) is
   begin
      Update_Element (Container, Index_Of (Checked (Container, Position)), Process);
   end Update_Element;

   function Constant_Reference (Container : Vector; Index : Index_Type) return Constant_Reference_Type is
     (Element => Container.Items.Slots (Checked (Container, Index)).Item'Unrestricted_Access);
   function Constant_Reference (Container : Vector; Position : Cursor) return Constant_Reference_Type is
     (Element => Container.Items.Slots (Checked (Container, Position)).Item'Unrestricted_Access);
   function Reference (Container : in out Vector; Index : Index_Type) return Reference_Type is
     (Element => Container.Items.Slots (Checked (Container, Index)).Item'Unrestricted_Access);
   function Reference (Container : in out Vector; Position : Cursor) return Reference_Type is
     (Element => Container.Items.Slots (Checked (Container, Position)).Item'Unrestricted_Access);

   procedure Assign (Target : in out Vector; Source : Vector) is
   begin
      Target.Items := Source.Items;
   end Assign;

   function Copy (Source : Vector; Capacity : Count_Type := 0) return Vector is
     (Source.Items, Capacity_Of_Copy (Length (Source), Capacity));

   procedure Move (Target, Source : in out Vector) is
      Moved : constant Storage.Sequence := Source.Items;
   begin
      Clear (Source);
      Target.Items := Moved;
   end Move;

   procedure Insert (Container : in out Vector; Before : Extended_Index; New_Item : Vector) is
   begin
      Insert_Slots (Container, Checked (Container, Before, Beyond => 1), Storage.Contents (New_Item.Items));
   end Insert;

   procedure Insert (Container : in out Vector; Before : Cursor; New_Item : Vector) is
   begin
      Insert_Slots (Container, Place_Before (Container, Before), Storage.Contents (New_Item.Items));
   end Insert;

   procedure Insert (Container : in out Vector; Before : Cursor; New_Item : Vector; Position : out Cursor) is
   begin
      Insert_Slots (Container, Before, Storage.Contents (New_Item.Items), Position);
   end Insert;

   procedure Insert
     (Container : in out Vector; Before : Extended_Index; New_Item : Element_Type; Count : Count_Type := 1) is
   begin
      Insert_Slots (Container, Checked (Container, Before, Beyond => 1), Copies (New_Item, Count));
   end Insert;

   procedure Insert (Container : in out Vector; Before : Cursor; New_Item : Element_Type; Count : Count_Type := 1) is
   begin
      Insert_Slots (Container, Place_Before (Container, Before), Copies (New_Item, Count));
   end Insert;

   procedure Insert
     (Container : in out Vector; Before : Cursor; New_Item : Element_Type; Position : out Cursor;
      Count : Count_Type := 1) is
   begin
      Insert_Slots (Container, Before, Copies (New_Item, Count), Position);
   end Insert;

   procedure Insert (Container : in out Vector; Before : Extended_Index; Count : Count_Type := 1) is
   begin
      Insert_Space (Container, Before, Count);
   end Insert;

   procedure Insert (Container : in out Vector; Before : Cursor; Position : out Cursor; Count : Count_Type := 1) is
   begin
      Insert_Space (Container, Before, Position, Count);
   end Insert;

   procedure Insert_Space (Container : in out Vector; Before : Extended_Index; Count : Count_Type := 1) is
   begin
      Insert_Slots (Container, Checked (Container, Before, Beyond => 1), Space (Count));
   end Insert_Space;

   procedure Insert_Space
     (Container : in out Vector; Before : Cursor; Position : out Cursor; Count : Count_Type := 1) is
   begin
      Insert_Slots (Container, Before, Space (Count), Position);
   end Insert_Space;

   procedure Prepend (Container : in out Vector; New_Item : Vector) is
   begin
      Insert_Slots (Container, 1, Storage.Contents (New_Item.Items));
   end Prepend;

   procedure Prepend (Container : in out Vector; New_Item : Element_Type; Count : Count_Type := 1) is
   begin
      Insert_Slots (Container, 1, Copies (New_Item, Count));
   end Prepend;

   procedure Append (Container : in out Vector; New_Item : Vector) is
   begin
      Insert_Slots (Container, Container.Items.Length + 1, Storage.Contents (New_Item.Items));
   end Append;

   procedure Append (Container : in out Vector; New_Item : Element_Type; Count : Count_Type := 1) is
   begin
      Require_Room (Container, Natural (Count));
      for Each in 1 .. Count loop
         Storage.Append (Container.Items, New_Item);
      end loop;
   end Append;

   procedure Delete_From (Container : in out Vector; First : Positive; Count : Count_Type) is
   begin
      Storage.Delete (Container.Items, First, Natural'Min (Natural (Count), Container.Items.Length - First + 1));
   end Delete_From;

   procedure Delete (Container : in out Vector; Index : Extended_Index; Count : Count_Type := 1) is
   begin
      Delete_From (Container, Checked (Container, Index, Beyond => 1), Count);
   end Delete;

   procedure Delete (Container : in out Vector; Position : in out Cursor; Count : Count_Type := 1) is
   begin
      Delete_From (Container, Checked (Container, Position), Count);
      Position := No_Element;
   end Delete;

   procedure Delete_First (Container : in out Vector; Count : Count_Type := 1) is
   begin
      Delete_From (Container, 1, Count);
   end Delete_First;

   procedure Delete_Last (Container : in out Vector; Count : Count_Type := 1) is
   begin
      Delete_From (Container, Integer'Max (Container.Items.Length - Natural (Count), 0) + 1, Count);
   end Delete_Last;

   procedure Reverse_Elements (Container : in out Vector) is
      Last_Place : constant Natural := Container.Items.Length;
   begin
      for Place in 1 .. Last_Place / 2 loop
         Storage.Swap (Container.Items, Place, Last_Place + 1 - Place);
      end loop;
   end Reverse_Elements;

   procedure Swap (Container : in out Vector; I, J : Index_Type) is
   begin
      Storage.Swap (Container.Items, Checked (Container, I), Checked (Container, J));
   end Swap;

   procedure Swap (Container : in out Vector; I, J : Cursor) is
   begin
      Storage.Swap (Container.Items, Checked (Container, I), Checked (Container, J));
   end Swap;

   function First_Index (Container : Vector) return Index_Type is (Index_Type'First);
   function First (Container : Vector) return Cursor is (Cursor_At (Container, 1));
   function First_Element (Container : Vector) return Element_Type is (Element (Container, Index_Type'First));
   function Last_Index (Container : Vector) return Extended_Index is (Index_Of (Container.Items.Length));
   function Last (Container : Vector) return Cursor is (Cursor_At (Container, Container.Items.Length));
   function Last_Element (Container : Vector) return Element_Type is (Element (Container, Last_Index (Container)));
   function Next (Position : Cursor) return Cursor is
     (if Position.Container = null then No_Element else Cursor_At (Position.Container.all, Position.Place + 1));
   function Previous (Position : Cursor) return Cursor is
     (if Position.Container = null then No_Element else Cursor_At (Position.Container.all, Position.Place - 1));

   procedure Next (Position : in out Cursor) is
   begin
      Position := Next (Position);
   end Next;

   procedure Previous (Position : in out Cursor) is
   begin
      Position := Previous (Position);
   end Previous;

   function Find_Index
     (Container : Vector; Item : Element_Type; Index : Index_Type := Index_Type'First) return Extended_Index is
   begin
      for Candidate in Index .. Last_Index (Container) loop
         if Container.Items.Slots (Place_Of (Candidate)).Item = Item then
            return Candidate;
         end if;
      end loop;
      return No_Index;
   end Find_Index;

   function Reverse_Find_Index
     (Container : Vector; Item : Element_Type; Index : Index_Type := Index_Type'Last) return Extended_Index is
   begin
      for Candidate in reverse Index_Type'First .. Index_Type'Min (Index, Last_Index (Container)) loop
         if Container.Items.Slots (Place_Of (Candidate)).Item = Item then
            return Candidate;
         end if;
      end loop;
      return No_Index;
   end Reverse_Find_Index;

   function Start_Of_Search (Container : Vector; Position : Cursor; Default : Index_Type) return Index_Type is
     (if Position.Container = null then Default else Index_Of (Checked (Container, Position)));
   function Find (Container : Vector; Item : Element_Type; Position : Cursor := No_Element) return Cursor is
     (To_Cursor (Container, Find_Index (Container, Item, Start_Of_Search (Container, Position, Index_Type'First))));
   function Reverse_Find (Container : Vector; Item : Element_Type; Position : Cursor := No_Element) return Cursor is
     (To_Cursor
        (Container, Reverse_Find_Index (Container, Item, Start_Of_Search (Container, Position, Index_Type'Last))));
   function Contains (Container : Vector; Item : Element_Type) return Boolean is
     (Find_Index (Container, Item) /= No_Index);

   procedure Iterate (Container : Vector; Process : not null access procedure (Position : Cursor)) is
   begin
      for Position in Iterate (Container) loop
         Process (Position);
      end loop;
   end Iterate;

   procedure Reverse_Iterate (Container : Vector; Process : not null access procedure (Position : Cursor)) is
   begin
      for Position in reverse Iterate (Container) loop
         Process (Position);
      end loop;
   end Reverse_Iterate;

   function Iterate (Container : Vector) return Vector_Iterator_Interfaces.Reversible_Iterator'Class is
     (Iterator'(Finalization.Limited_Controlled with Container'Unrestricted_Access, Container.Items.Length, No_Element));
   function Iterate (Container : Vector; Start : Cursor) return Vector_Iterator_Interfaces.Reversible_Iterator'Class is
     (Iterator'(Finalization.Limited_Controlled with Container'Unrestricted_Access, Container.Items.Length,
                Cursor_At (Container, Checked (Container, Start))));

   overriding procedure Finalize (Object : in out Iterator) is
   begin
      Require_No_Tampering (Object.Length, Object.Container.Items.Length);
   end Finalize;

   overriding function First (Object : Iterator) return Cursor is
     (if Has_Element (Object.Start) then Object.Start else First (Object.Container.all));
   overriding function Last (Object : Iterator) return Cursor is
     (if Has_Element (Object.Start) then Object.Start else Last (Object.Container.all));

   overriding function Next (Object : Iterator; Position : Cursor) return Cursor is
   begin
      Require_No_Tampering (Object.Length, Object.Container.Items.Length);
      return Next (Position);
   end Next;

   overriding function Previous (Object : Iterator; Position : Cursor) return Cursor is
   begin
      Require_No_Tampering (Object.Length, Object.Container.Items.Length);
      return Previous (Position);
   end Previous;

   package body Generic_Sorting is
      function Is_Sorted (Container : Vector) return Boolean is
        (for all Place in 2 .. Container.Items.Length =>
           not (Container.Items.Slots (Place).Item < Container.Items.Slots (Place - 1).Item));

      procedure Sort (Container : in out Vector) is
         function Before (Left, Right : Positive) return Boolean is
           (Container.Items.Slots (Left).Item < Container.Items.Slots (Right).Item);

         procedure Swap (Left, Right : Positive) is
      begin
            Storage.Swap (Container.Items, Left, Right);
         end Swap;

         procedure Sort_Places is new Generic_Sort (Positive, Before, Swap);
      begin
         Sort_Places (1, Container.Items.Length);
      end Sort;

      procedure Merge (Target, Source : in out Vector) is
      begin
         if not Is_Empty (Source) then
            if Owns (Target, First (Source)) then
               raise Program_Error with "a vector is merged with itself";
            end if;
            Append (Target, Source);
            Clear (Source);
            Sort (Target);
         end if;
      end Merge;
   end Generic_Sorting;
end Ada.Containers.Vectors;
