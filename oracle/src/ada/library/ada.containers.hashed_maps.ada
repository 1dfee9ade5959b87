--  The formal types may be indefinite, so that this is Indefinite_Hashed_Maps too.
with Ada.Containers.Tables;
with Ada.Finalization;
with Ada.Iterator_Interfaces;
generic
   type Key_Type (<>) is private;
   type Element_Type (<>) is private;
   with function Hash (Key : Key_Type) return Hash_Type;
   with function Equivalent_Keys (Left, Right : Key_Type) return Boolean;
   with function "=" (Left, Right : Element_Type) return Boolean is <>;
package Ada.Containers.Hashed_Maps is
   type Map is tagged private
     with Constant_Indexing => Constant_Reference, Variable_Indexing => Reference,
          Default_Iterator => Iterate, Iterator_Element => Element_Type;
   type Cursor is private;

   Empty_Map  : constant Map;
   No_Element : constant Cursor;

   function Has_Element (Position : Cursor) return Boolean;
   package Map_Iterator_Interfaces is new Ada.Iterator_Interfaces (Cursor, Has_Element);

   type Constant_Reference_Type (Element : not null access constant Element_Type) is private
     with Implicit_Dereference => Element;
   type Reference_Type (Element : not null access Element_Type) is private with Implicit_Dereference => Element;

   function "=" (Left, Right : Cursor) return Boolean;
   function "=" (Left, Right : Map) return Boolean;

   function Empty (Capacity : Count_Type := 1000) return Map;
   function Capacity (Container : Map) return Count_Type;
   procedure Reserve_Capacity (Container : in out Map; Capacity : Count_Type);
   function Length (Container : Map) return Count_Type;
   function Is_Empty (Container : Map) return Boolean;
   procedure Clear (Container : in out Map);

   function Key (Position : Cursor) return Key_Type;
   function Element (Position : Cursor) return Element_Type;
   function Element (Container : Map; Key : Key_Type) return Element_Type;
   procedure Replace_Element (Container : in out Map; Position : Cursor; New_Item : Element_Type);
   procedure Query_Element
     (Position : Cursor; Process : not null access procedure (Key : Key_Type; Element : Element_Type));
   procedure Update_Element
     (Container : in out Map; Position : Cursor;
      Process : not null access procedure (Key : Key_Type; Element : in out Element_Type));

   function Constant_Reference (Container : Map; Position : Cursor) return Constant_Reference_Type;
   function Constant_Reference (Container : Map; Key : Key_Type) return Constant_Reference_Type;
   function Reference (Container : in out Map; Position : Cursor) return Reference_Type;
   function Reference (Container : in out Map; Key : Key_Type) return Reference_Type;

   procedure Assign (Target : in out Map; Source : Map);
   function Copy (Source : Map; Capacity : Count_Type := 0) return Map;
   procedure Move (Target, Source : in out Map);

   procedure Insert
     (Container : in out Map; Key : Key_Type; New_Item : Element_Type; Position : out Cursor; Inserted : out Boolean);
   procedure Insert (Container : in out Map; Key : Key_Type; Position : out Cursor; Inserted : out Boolean);
   procedure Insert (Container : in out Map; Key : Key_Type; New_Item : Element_Type);
   procedure Include (Container : in out Map; Key : Key_Type; New_Item : Element_Type);
   procedure Replace (Container : in out Map; Key : Key_Type; New_Item : Element_Type);
   procedure Exclude (Container : in out Map; Key : Key_Type);
   procedure Delete (Container : in out Map; Key : Key_Type);
   procedure Delete (Container : in out Map; Position : in out Cursor);

   function First (Container : Map) return Cursor;
   function Next (Position : Cursor) return Cursor;
   procedure Next (Position : in out Cursor);

   function Find (Container : Map; Key : Key_Type) return Cursor;
   function Contains (Container : Map; Key : Key_Type) return Boolean;

   function Equivalent_Keys (Left, Right : Cursor) return Boolean;
   function Equivalent_Keys (Left : Cursor; Right : Key_Type) return Boolean;
   function Equivalent_Keys (Left : Key_Type; Right : Cursor) return Boolean;

   procedure Iterate (Container : Map; Process : not null access procedure (Position : Cursor));
   function Iterate (Container : Map) return Map_Iterator_Interfaces.Forward_Iterator'Class;
private
   function No_Order (Left, Right : Key_Type) return Boolean is (False);
   package Keyed is new Tables (Key_Type, Element_Type, Hash, No_Order, Equivalent_Keys);

   type Map is tagged record
      Data     : Keyed.Table;
      Reserved : Count_Type := 0;
   end record;

   type Cursor is record
      Row : Keyed.Cursor;
   end record;

   type Constant_Reference_Type (Element : not null access constant Element_Type) is null record;
   type Reference_Type (Element : not null access Element_Type) is null record;

   type Iterator is new Finalization.Limited_Controlled and Map_Iterator_Interfaces.Forward_Iterator with record
      Walk : Keyed.Walk;
   end record;

   overriding procedure Finalize (Object : in out Iterator);
   overriding function First (Object : Iterator) return Cursor;
   overriding function Next (Object : Iterator; Position : Cursor) return Cursor;

   Empty_Map  : constant Map := (others => <>);
   No_Element : constant Cursor := (Row => (Has_Row => False));
end Ada.Containers.Hashed_Maps;

with Ada.Containers.Checks; use Ada.Containers.Checks;
package body Ada.Containers.Hashed_Maps is
   function Has_Element (Position : Cursor) return Boolean is (Position.Row.Has_Row);
   function "=" (Left, Right : Cursor) return Boolean is (Keyed.Same_Row (Left.Row, Right.Row));

   function "=" (Left, Right : Map) return Boolean is
      function Agree (Left, Right : Keyed.Row) return Boolean is (Left.Value = Right.Value);
      function Equal is new Keyed.Generic_Equal (Agree);
   begin
      return Equal (Left.Data, Right.Data);
   end "=";

   function Empty (Capacity : Count_Type := 1000) return Map is (Data => <>, Reserved => Capacity);
   function Capacity (Container : Map) return Count_Type is (Count_Type'Max (Container.Reserved, Length (Container)));

   procedure Reserve_Capacity (Container : in out Map; Capacity : Count_Type) is
   begin
      Container.Reserved := Capacity;
   end Reserve_Capacity;

   function Length (Container : Map) return Count_Type is (Count_Type (Container.Data.Rows.Length));
   function Is_Empty (Container : Map) return Boolean is (Container.Data.Rows.Length = 0);

   procedure Clear (Container : in out Map) is
   begin
      Keyed.Clear (Container.Data);
   end Clear;

   function Key (Position : Cursor) return Key_Type is (Keyed.Row_At (Position.Row).Key);
   function Element (Position : Cursor) return Element_Type is (Keyed.Row_At (Position.Row).Value);
   function Element (Container : Map; Key : Key_Type) return Element_Type is
     (Container.Data.Rows.Slots (Keyed.Place_Of (Container.Data, Key)).Item.Value);

   procedure Replace_Element (Container : in out Map; Position : Cursor; New_Item : Element_Type) is
   begin
      Keyed.Replace_Value (Container.Data, Position.Row, New_Item);
   end Replace_Element;

   procedure Query_Element
     (Position : Cursor; Process : not null access procedure (Key : Key_Type; Element : Element_Type)) is
      Place         : constant Positive := Keyed.Place_Of (Position.Row);
      Data          : Keyed.Table renames Position.Row.Container.all;
      Length_Before : constant Natural := Data.Rows.Length;
   begin
      Process (Data.Rows.Slots (Place).Item.Key, Data.Rows.Slots (Place).Item.Value);
      Require_No_Tampering (Length_Before, Data.Rows.Length);
   end Query_Element;

   procedure Update_Element
     (Container : in out Map; Position : Cursor;
      Process : not null access procedure (Key : Key_Type; Element : in out Element_Type)) is
      Place         : constant Positive := Keyed.Place_Of (Container.Data, Position.Row);
      Length_Before : constant Natural := Container.Data.Rows.Length;
   begin
      Process (Container.Data.Rows.Slots (Place).Item.Key, Container.Data.Rows.Slots (Place).Item.Value);
      Require_No_Tampering (Length_Before, Container.Data.Rows.Length);
   end Update_Element;

   function Constant_Reference (Container : Map; Position : Cursor) return Constant_Reference_Type is
      Place : constant Positive := Keyed.Place_Of (Container.Data, Position.Row);
   begin
      return (Element => Container.Data.Rows.Slots (Place).Item.Value'Unrestricted_Access);
   end Constant_Reference;

   function Constant_Reference (Container : Map; Key : Key_Type) return Constant_Reference_Type is
      Place : constant Positive := Keyed.Place_Of (Container.Data, Key);
   begin
      return (Element => Container.Data.Rows.Slots (Place).Item.Value'Unrestricted_Access);
   end Constant_Reference;

   function Reference (Container : in out Map; Position : Cursor) return Reference_Type is
      Place : constant Positive := Keyed.Place_Of (Container.Data, Position.Row);
   begin
      return (Element => Container.Data.Rows.Slots (Place).Item.Value'Unrestricted_Access);
   end Reference;

   function Reference (Container : in out Map; Key : Key_Type) return Reference_Type is
      Place : constant Positive := Keyed.Place_Of (Container.Data, Key);
   begin
      return (Element => Container.Data.Rows.Slots (Place).Item.Value'Unrestricted_Access);
   end Reference;

   procedure Assign (Target : in out Map; Source : Map) is
   begin
      Target.Data := Source.Data;
   end Assign;

   function Copy (Source : Map; Capacity : Count_Type := 0) return Map is
     (Source.Data, Capacity_Of_Copy (Length (Source), Capacity));

   procedure Move (Target, Source : in out Map) is
   begin
      Keyed.Move (Target.Data, Source.Data);
   end Move;

   procedure Insert
     (Container : in out Map; Key : Key_Type; New_Item : Element_Type; Position : out Cursor; Inserted : out Boolean) is
   begin
      Keyed.Insert (Container.Data, Keyed.To_Row (Key, New_Item), Position.Row, Inserted);
   end Insert;

   procedure Insert (Container : in out Map; Key : Key_Type; Position : out Cursor; Inserted : out Boolean) is
   begin
      Keyed.Insert (Container.Data, (Code => Hash (Key), Key => Key, Value => <>), Position.Row, Inserted);
   end Insert;

   procedure Insert (Container : in out Map; Key : Key_Type; New_Item : Element_Type) is
   begin
      Keyed.Insert (Container.Data, Keyed.To_Row (Key, New_Item));
   end Insert;

   procedure Include (Container : in out Map; Key : Key_Type; New_Item : Element_Type) is
   begin
      Keyed.Include (Container.Data, Keyed.To_Row (Key, New_Item));
   end Include;

   procedure Replace (Container : in out Map; Key : Key_Type; New_Item : Element_Type) is
   begin
      Keyed.Replace (Container.Data, Keyed.To_Row (Key, New_Item));
   end Replace;

   procedure Exclude (Container : in out Map; Key : Key_Type) is
   begin
      Keyed.Exclude (Container.Data, Key);
   end Exclude;

   procedure Delete (Container : in out Map; Key : Key_Type) is
   begin
      Keyed.Delete (Container.Data, Keyed.Place_Of (Container.Data, Key));
   end Delete;

   procedure Delete (Container : in out Map; Position : in out Cursor) is
   begin
      Keyed.Delete (Container.Data, Keyed.Place_Of (Container.Data, Position.Row));
      Position := No_Element;
   end Delete;

   function First (Container : Map) return Cursor is (Row => Keyed.First (Container.Data));
   function Next (Position : Cursor) return Cursor is (Row => Keyed.Next (Position.Row));

   procedure Next (Position : in out Cursor) is
   begin
      Position := Next (Position);
   end Next;

   function Find (Container : Map; Key : Key_Type) return Cursor is (Row => Keyed.Find (Container.Data, Key));
   function Contains (Container : Map; Key : Key_Type) return Boolean is (Keyed.Contains (Container.Data, Key));

   function Equivalent_Keys (Left, Right : Cursor) return Boolean is (Equivalent_Keys (Key (Left), Key (Right)));
   function Equivalent_Keys (Left : Cursor; Right : Key_Type) return Boolean is (Equivalent_Keys (Key (Left), Right));
   function Equivalent_Keys (Left : Key_Type; Right : Cursor) return Boolean is (Equivalent_Keys (Left, Key (Right)));

   procedure Iterate (Container : Map; Process : not null access procedure (Position : Cursor)) is
   begin
      for Position in Iterate (Container) loop
         Process (Position);
      end loop;
   end Iterate;

   function Iterate (Container : Map) return Map_Iterator_Interfaces.Forward_Iterator'Class is
     (Iterator'(Finalization.Limited_Controlled with Walk => Keyed.Walk_Over (Container.Data)));

   overriding procedure Finalize (Object : in out Iterator) is
   begin
      Keyed.Leave (Object.Walk);
   end Finalize;

   overriding function First (Object : Iterator) return Cursor is (Row => Keyed.First (Object.Walk));
   overriding function Next (Object : Iterator; Position : Cursor) return Cursor is
     (Row => Keyed.Next (Object.Walk, Position.Row));
end Ada.Containers.Hashed_Maps;
