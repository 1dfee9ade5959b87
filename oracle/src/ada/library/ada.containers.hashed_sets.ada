--  The formal type may be indefinite, so that this is Indefinite_Hashed_Sets too.
with Ada.Containers.Tables;
with Ada.Finalization;
with Ada.Iterator_Interfaces;
generic
   type Element_Type (<>) is private;
   with function Hash (Element : Element_Type) return Hash_Type;
   with function Equivalent_Elements (Left, Right : Element_Type) return Boolean;
   with function "=" (Left, Right : Element_Type) return Boolean is <>;
package Ada.Containers.Hashed_Sets is
   type Set is tagged private
     with Constant_Indexing => Constant_Reference,
          Default_Iterator => Iterate, Iterator_Element => Element_Type;
   type Cursor is private;

   Empty_Set  : constant Set;
   No_Element : constant Cursor;

   function Has_Element (Position : Cursor) return Boolean;
   package Set_Iterator_Interfaces is new Ada.Iterator_Interfaces (Cursor, Has_Element);

   type Constant_Reference_Type (Element : not null access constant Element_Type) is private
     with Implicit_Dereference => Element;

   pragma Lacks (Generic_Keys);

   function "=" (Left, Right : Cursor) return Boolean;
   function "=" (Left, Right : Set) return Boolean;

   function Empty (Capacity : Count_Type := 1000) return Set;
   function Capacity (Container : Set) return Count_Type;
   procedure Reserve_Capacity (Container : in out Set; Capacity : Count_Type);
   function Length (Container : Set) return Count_Type;
   function Is_Empty (Container : Set) return Boolean;
   procedure Clear (Container : in out Set);

   function Element (Position : Cursor) return Element_Type;
   procedure Replace_Element (Container : in out Set; Position : Cursor; New_Item : Element_Type);
   procedure Query_Element (Position : Cursor; Process : not null access procedure (Element : Element_Type));
   function Constant_Reference (Container : Set; Position : Cursor) return Constant_Reference_Type;

   procedure Assign (Target : in out Set; Source : Set);
   function Copy (Source : Set; Capacity : Count_Type := 0) return Set;
   procedure Move (Target, Source : in out Set);

   procedure Insert (Container : in out Set; New_Item : Element_Type; Position : out Cursor; Inserted : out Boolean);
   procedure Insert (Container : in out Set; New_Item : Element_Type);
   procedure Include (Container : in out Set; New_Item : Element_Type);
   procedure Replace (Container : in out Set; New_Item : Element_Type);
   procedure Exclude (Container : in out Set; Item : Element_Type);
   procedure Delete (Container : in out Set; Item : Element_Type);
   procedure Delete (Container : in out Set; Position : in out Cursor);

   function To_Set (New_Item : Element_Type) return Set;
   procedure Union (Target : in out Set; Source : Set);
   function Union (Left, Right : Set) return Set;
   function "or" (Left, Right : Set) return Set renames Union;
   procedure Intersection (Target : in out Set; Source : Set);
   function Intersection (Left, Right : Set) return Set;
   function "and" (Left, Right : Set) return Set renames Intersection;
   procedure Difference (Target : in out Set; Source : Set);
   function Difference (Left, Right : Set) return Set;
   function "-" (Left, Right : Set) return Set renames Difference;
   procedure Symmetric_Difference (Target : in out Set; Source : Set);
   function Symmetric_Difference (Left, Right : Set) return Set;
   function "xor" (Left, Right : Set) return Set renames Symmetric_Difference;
   function Overlap (Left, Right : Set) return Boolean;
   function Is_Subset (Subset, Of_Set : Set) return Boolean;
   function Equivalent_Sets (Left, Right : Set) return Boolean;

   function First (Container : Set) return Cursor;
   function Next (Position : Cursor) return Cursor;
   procedure Next (Position : in out Cursor);

   function Find (Container : Set; Item : Element_Type) return Cursor;
   function Contains (Container : Set; Item : Element_Type) return Boolean;

   function Equivalent_Elements (Left, Right : Cursor) return Boolean;
   function Equivalent_Elements (Left : Cursor; Right : Element_Type) return Boolean;
   function Equivalent_Elements (Left : Element_Type; Right : Cursor) return Boolean;

   procedure Iterate (Container : Set; Process : not null access procedure (Position : Cursor));
   function Iterate (Container : Set) return Set_Iterator_Interfaces.Forward_Iterator'Class;
private
   type No_Value is null record;

   function No_Order (Left, Right : Element_Type) return Boolean is (False);
   package Keyed is new Tables (Element_Type, No_Value, Hash, No_Order, Equivalent_Elements);

   type Set is tagged record
      Data     : Keyed.Table;
      Reserved : Count_Type := 0;
   end record;

   type Cursor is record
      Row : Keyed.Cursor;
   end record;

   type Constant_Reference_Type (Element : not null access constant Element_Type) is null record;

   type Iterator is new Finalization.Limited_Controlled and Set_Iterator_Interfaces.Forward_Iterator with record
      Walk : Keyed.Walk;
   end record;

   overriding procedure Finalize (Object : in out Iterator);
   overriding function First (Object : Iterator) return Cursor;
   overriding function Next (Object : Iterator; Position : Cursor) return Cursor;

   Empty_Set  : constant Set := (others => <>);
   No_Element : constant Cursor := (Row => (Has_Row => False));
end Ada.Containers.Hashed_Sets;

with Ada.Containers.Checks; use Ada.Containers.Checks;
package body Ada.Containers.Hashed_Sets is
   function To_Row (Item : Element_Type) return Keyed.Row is (Keyed.To_Row (Item, (null record)));

   function Has_Element (Position : Cursor) return Boolean is (Position.Row.Has_Row);
   function "=" (Left, Right : Cursor) return Boolean is (Keyed.Same_Row (Left.Row, Right.Row));

   function "=" (Left, Right : Set) return Boolean is
      function Agree (Left, Right : Keyed.Row) return Boolean is (Left.Key = Right.Key);
      function Equal is new Keyed.Generic_Equal (Agree);
   begin
      return Equal (Left.Data, Right.Data);
   end "=";

   function Empty (Capacity : Count_Type := 1000) return Set is (Data => <>, Reserved => Capacity);
   function Capacity (Container : Set) return Count_Type is (Count_Type'Max (Container.Reserved, Length (Container)));

   procedure Reserve_Capacity (Container : in out Set; Capacity : Count_Type) is
   begin
      Container.Reserved := Capacity;
   end Reserve_Capacity;

   function Length (Container : Set) return Count_Type is (Count_Type (Container.Data.Rows.Length));
   function Is_Empty (Container : Set) return Boolean is (Container.Data.Rows.Length = 0);

   procedure Clear (Container : in out Set) is
   begin
      Keyed.Clear (Container.Data);
   end Clear;

   function Element (Position : Cursor) return Element_Type is (Keyed.Row_At (Position.Row).Key);

   procedure Replace_Element (Container : in out Set; Position : Cursor; New_Item : Element_Type) is
   begin
      Keyed.Replace_Row (Container.Data, Position.Row, To_Row (New_Item));
   end Replace_Element;

   procedure Query_Element (Position : Cursor; Process : not null access procedure (Element : Element_Type)) is
      Place         : constant Positive := Keyed.Place_Of (Position.Row);
      Data          : Keyed.Table renames Position.Row.Container.all;
      Length_Before : constant Natural := Data.Rows.Length;
   begin
      Process (Data.Rows.Slots (Place).Item.Key);
      Require_No_Tampering (Length_Before, Data.Rows.Length);
   end Query_Element;

   function Constant_Reference (Container : Set; Position : Cursor) return Constant_Reference_Type is
      Place : constant Positive := Keyed.Place_Of (Container.Data, Position.Row);
   begin
      return (Element => Container.Data.Rows.Slots (Place).Item.Key'Unrestricted_Access);
   end Constant_Reference;

   procedure Assign (Target : in out Set; Source : Set) is
   begin
      Target.Data := Source.Data;
   end Assign;

   function Copy (Source : Set; Capacity : Count_Type := 0) return Set is
     (Source.Data, Capacity_Of_Copy (Length (Source), Capacity));

   procedure Move (Target, Source : in out Set) is
   begin
      Keyed.Move (Target.Data, Source.Data);
   end Move;

   procedure Insert (Container : in out Set; New_Item : Element_Type; Position : out Cursor; Inserted : out Boolean) is
   begin
      Keyed.Insert (Container.Data, To_Row (New_Item), Position.Row, Inserted);
   end Insert;

   procedure Insert (Container : in out Set; New_Item : Element_Type) is
   begin
      Keyed.Insert (Container.Data, To_Row (New_Item));
   end Insert;

   procedure Include (Container : in out Set; New_Item : Element_Type) is
   begin
      Keyed.Include (Container.Data, To_Row (New_Item));
   end Include;

   procedure Replace (Container : in out Set; New_Item : Element_Type) is
   begin
      Keyed.Replace (Container.Data, To_Row (New_Item));
   end Replace;

   procedure Exclude (Container : in out Set; Item : Element_Type) is
   begin
      Keyed.Exclude (Container.Data, Item);
   end Exclude;

   procedure Delete (Container : in out Set; Item : Element_Type) is
   begin
      Keyed.Delete (Container.Data, Keyed.Place_Of (Container.Data, Item));
   end Delete;

   procedure Delete (Container : in out Set; Position : in out Cursor) is
   begin
      Keyed.Delete (Container.Data, Keyed.Place_Of (Container.Data, Position.Row));
      Position := No_Element;
   end Delete;

   function To_Set (New_Item : Element_Type) return Set is
      Result : Set;
   begin
      Insert (Result, New_Item);
      return Result;
   end To_Set;

   procedure Union (Target : in out Set; Source : Set) is
   begin
      Target.Data := Keyed.Union (Target.Data, Source.Data);
   end Union;

   function Union (Left, Right : Set) return Set is (Data => Keyed.Union (Left.Data, Right.Data), Reserved => 0);

   procedure Intersection (Target : in out Set; Source : Set) is
   begin
      Target.Data := Keyed.Intersection (Target.Data, Source.Data);
   end Intersection;

   function Intersection (Left, Right : Set) return Set is
     (Data => Keyed.Intersection (Left.Data, Right.Data), Reserved => 0);

   procedure Difference (Target : in out Set; Source : Set) is
   begin
      Target.Data := Keyed.Difference (Target.Data, Source.Data);
   end Difference;

   function Difference (Left, Right : Set) return Set is
     (Data => Keyed.Difference (Left.Data, Right.Data), Reserved => 0);

   procedure Symmetric_Difference (Target : in out Set; Source : Set) is
   begin
      Target.Data := Keyed.Symmetric_Difference (Target.Data, Source.Data);
   end Symmetric_Difference;

   function Symmetric_Difference (Left, Right : Set) return Set is
     (Data => Keyed.Symmetric_Difference (Left.Data, Right.Data), Reserved => 0);
   function Overlap (Left, Right : Set) return Boolean is (Keyed.Overlap (Left.Data, Right.Data));
   function Is_Subset (Subset, Of_Set : Set) return Boolean is (Keyed.Is_Subset (Subset.Data, Of_Set.Data));
   function Equivalent_Sets (Left, Right : Set) return Boolean is (Keyed.Same_Keys (Left.Data, Right.Data));

   function First (Container : Set) return Cursor is (Row => Keyed.First (Container.Data));
   function Next (Position : Cursor) return Cursor is (Row => Keyed.Next (Position.Row));

   procedure Next (Position : in out Cursor) is
   begin
      Position := Next (Position);
   end Next;

   function Find (Container : Set; Item : Element_Type) return Cursor is (Row => Keyed.Find (Container.Data, Item));
   function Contains (Container : Set; Item : Element_Type) return Boolean is (Keyed.Contains (Container.Data, Item));

   function Equivalent_Elements (Left, Right : Cursor) return Boolean is
     (Equivalent_Elements (Element (Left), Element (Right)));
   function Equivalent_Elements (Left : Cursor; Right : Element_Type) return Boolean is
     (Equivalent_Elements (Element (Left), Right));
   function Equivalent_Elements (Left : Element_Type; Right : Cursor) return Boolean is
     (Equivalent_Elements (Left, Element (Right)));

   procedure Iterate (Container : Set; Process : not null access procedure (Position : Cursor)) is
   begin
      for Position in Iterate (Container) loop
         Process (Position);
      end loop;
   end Iterate;

   function Iterate (Container : Set) return Set_Iterator_Interfaces.Forward_Iterator'Class is
     (Iterator'(Finalization.Limited_Controlled with Walk => Keyed.Walk_Over (Container.Data)));

   overriding procedure Finalize (Object : in out Iterator) is
   begin
      Keyed.Leave (Object.Walk);
   end Finalize;

   overriding function First (Object : Iterator) return Cursor is (Row => Keyed.First (Object.Walk));
   overriding function Next (Object : Iterator; Position : Cursor) return Cursor is
     (Row => Keyed.Next (Object.Walk, Position.Row));
end Ada.Containers.Hashed_Sets;
