--  Not in the manual: the sorted array that every map and set is kept in.
--
--  Rows are in the order of their hash codes, then of "<", then of arrival. An ordered container gives every key the
--  same code, and a hashed one gives a "<" that is never true.
with Ada.Containers.Sequences;
generic
   type Key_Type (<>) is private;
   type Value_Type (<>) is private;
   with function Hash (Key : Key_Type) return Hash_Type;
   with function "<" (Left, Right : Key_Type) return Boolean;
   with function Equivalent (Left, Right : Key_Type) return Boolean;
package Ada.Containers.Tables is
   type Row is record
      Code  : Hash_Type;
      Key   : Key_Type;
      Value : Value_Type;
   end record;

   package Storage is new Sequences (Row);

   --  It is tagged so that it is passed by reference, and a cursor can point to it.
   type Table is tagged record
      Rows : Storage.Sequence;
   end record;

   type Table_Access is access constant Table;

   --  Rows move as others come and go. So a cursor has its row's key, and Hint is only where to look first.
   type Cursor (Has_Row : Boolean := False) is record
      case Has_Row is
         when True =>
            Container : Table_Access;
            Hint      : Positive;
            Key       : Key_Type;
         when False =>
            null;
      end case;
   end record;

   type Walk is record
      Container : Table_Access;
      Length    : Natural;
      Start     : Cursor;
   end record;

   --  The number of a row. There must be one.
   function Place_Of (Container : Table; Key : Key_Type) return Positive;
   function Place_Of (Position : Cursor) return Positive;
   function Place_Of (Container : Table; Position : Cursor) return Positive;

   function Row_At (Position : Cursor) return Row;
   function Same_Row (Left, Right : Cursor) return Boolean;
   function Contains (Container : Table; Key : Key_Type) return Boolean;
   function Find (Container : Table; Key : Key_Type) return Cursor;
   function Floor (Container : Table; Key : Key_Type) return Cursor;
   function Ceiling (Container : Table; Key : Key_Type) return Cursor;
   function First (Container : Table) return Cursor;
   function Last (Container : Table) return Cursor;
   function Next (Position : Cursor) return Cursor;
   function Previous (Position : Cursor) return Cursor;

   function To_Row (Key : Key_Type; Value : Value_Type) return Row;
   procedure Insert (Container : in out Table; New_Row : Row; Position : out Cursor; Inserted : out Boolean);
   procedure Insert (Container : in out Table; New_Row : Row);
   procedure Include (Container : in out Table; New_Row : Row);
   procedure Replace (Container : in out Table; New_Row : Row);
   procedure Replace_Value (Container : in out Table; Position : Cursor; Value : Value_Type);
   procedure Replace_Row (Container : in out Table; Position : Cursor; New_Row : Row);
   procedure Exclude (Container : in out Table; Key : Key_Type);
   procedure Delete (Container : in out Table; Place : Positive);
   procedure Clear (Container : in out Table);
   procedure Move (Target, Source : in out Table);

   function Intersection (Left, Right : Table) return Table;
   function Difference (Left, Right : Table) return Table;
   function Union (Left, Right : Table) return Table;
   function Symmetric_Difference (Left, Right : Table) return Table;
   function Overlap (Left, Right : Table) return Boolean;
   function Is_Subset (Subset, Of_Set : Table) return Boolean;
   function Same_Keys (Left, Right : Table) return Boolean;

   generic
      with function Agree (Left, Right : Row) return Boolean;
   function Generic_Equal (Left, Right : Table) return Boolean;

   function Walk_Over (Container : Table) return Walk;
   function Walk_Over (Container : Table; Start : Cursor) return Walk;
   procedure Leave (Object : Walk);
   function First (Object : Walk) return Cursor;
   function Last (Object : Walk) return Cursor;
   function Next (Object : Walk; Position : Cursor) return Cursor;
   function Previous (Object : Walk; Position : Cursor) return Cursor;
end Ada.Containers.Tables;

with Ada.Containers.Checks; use Ada.Containers.Checks;
package body Ada.Containers.Tables is
   --  Place is where the key is, or else where it belongs.
   procedure Search (Container : Table; Code : Hash_Type; Key : Key_Type; Place : out Positive; Found : out Boolean) is
      High   : Natural := Container.Rows.Length;
      Middle : Positive;
   begin
      Place := 1;
      while Place <= High loop
         Middle := (Place + High) / 2;
         if (if Container.Rows.Slots (Middle).Item.Code = Code then Container.Rows.Slots (Middle).Item.Key < Key
             else Container.Rows.Slots (Middle).Item.Code < Code)
         then
            Place := Middle + 1;
         else
            High := Middle - 1;
         end if;
      end loop;
      Found := False;
      while Place <= Container.Rows.Length
        and then Container.Rows.Slots (Place).Item.Code = Code
        and then not (Key < Container.Rows.Slots (Place).Item.Key)
      loop
         Found := Equivalent (Key, Container.Rows.Slots (Place).Item.Key);
         exit when Found;
         Place := Place + 1;
      end loop;
   end Search;

   function Place_Or_Zero (Container : Table; Key : Key_Type) return Natural is
      Place : Positive;
      Found : Boolean;
   begin
      Search (Container, Hash (Key), Key, Place, Found);
      return (if Found then Place else 0);
   end Place_Or_Zero;

   function Cursor_At (Container : Table; Place : Natural) return Cursor is
     (if Place in 1 .. Container.Rows.Length
      then (True, Container'Unrestricted_Access, Place, Container.Rows.Slots (Place).Item.Key)
      else (Has_Row => False));

   function Place_Of (Container : Table; Key : Key_Type) return Positive is
      Place : constant Natural := Place_Or_Zero (Container, Key);
   begin
      Require_Element (Place /= 0);
      return Place;
   end Place_Of;

   function Place_Of (Position : Cursor) return Positive is
      Place : Natural;
   begin
      Require_Element (Position.Has_Row);
      Place := Position.Hint;
      if Place > Position.Container.Rows.Length
        or else not Equivalent (Position.Key, Position.Container.Rows.Slots (Place).Item.Key)
      then
         Place := Place_Or_Zero (Position.Container.all, Position.Key);
         Require_Valid_Cursor (Place /= 0);
      end if;
      return Place;
   end Place_Of;

   function Place_Of (Container : Table; Position : Cursor) return Positive is
   begin
      Require_Element (Position.Has_Row);
      Require_Own_Cursor (Position.Container = Table_Access'(Container'Unrestricted_Access));
      return Place_Of (Position);
   end Place_Of;

   function Row_At (Position : Cursor) return Row is
      Place : constant Positive := Place_Of (Position);
   begin
      return Position.Container.Rows.Slots (Place).Item;
   end Row_At;

   function Same_Row (Left, Right : Cursor) return Boolean is
     (if Left.Has_Row and Right.Has_Row then Left.Container = Right.Container and then Equivalent (Left.Key, Right.Key)
      else Left.Has_Row = Right.Has_Row);
   function Contains (Container : Table; Key : Key_Type) return Boolean is (Place_Or_Zero (Container, Key) /= 0);
   function Find (Container : Table; Key : Key_Type) return Cursor is
     (Cursor_At (Container, Place_Or_Zero (Container, Key)));

   function Floor (Container : Table; Key : Key_Type) return Cursor is
      Place : Positive;
      Found : Boolean;
   begin
      Search (Container, Hash (Key), Key, Place, Found);
      return Cursor_At (Container, (if Found then Place else Place - 1));
   end Floor;

   function Ceiling (Container : Table; Key : Key_Type) return Cursor is
      Place : Positive;
      Found : Boolean;
   begin
      Search (Container, Hash (Key), Key, Place, Found);
      return Cursor_At (Container, Place);
   end Ceiling;

   function First (Container : Table) return Cursor is (Cursor_At (Container, 1));
   function Last (Container : Table) return Cursor is (Cursor_At (Container, Container.Rows.Length));
   function Next (Position : Cursor) return Cursor is
     (if Position.Has_Row then Cursor_At (Position.Container.all, Place_Of (Position) + 1) else Position);
   function Previous (Position : Cursor) return Cursor is
     (if Position.Has_Row then Cursor_At (Position.Container.all, Place_Of (Position) - 1) else Position);

   --  Does nothing if the key is there.
   procedure Add (Container : in out Table; New_Row : Row; Place : out Positive; Inserted : out Boolean) is
      Found : Boolean;
   begin
      Search (Container, New_Row.Code, New_Row.Key, Place, Found);
      Inserted := not Found;
      if Inserted then
         Storage.Insert (Container.Rows, Place, (1 => (True, New_Row)));
      end if;
   end Add;

   function To_Row (Key : Key_Type; Value : Value_Type) return Row is (Hash (Key), Key, Value);

   procedure Insert (Container : in out Table; New_Row : Row; Position : out Cursor; Inserted : out Boolean) is
      Place : Positive;
   begin
      Add (Container, New_Row, Place, Inserted);
      Position := Cursor_At (Container, Place);
   end Insert;

   procedure Insert (Container : in out Table; New_Row : Row) is
      Place    : Positive;
      Inserted : Boolean;
   begin
      Add (Container, New_Row, Place, Inserted);
      if not Inserted then
         raise Constraint_Error with "the key is in the container already";
      end if;
   end Insert;

   procedure Include (Container : in out Table; New_Row : Row) is
      Place    : Positive;
      Inserted : Boolean;
   begin
      Add (Container, New_Row, Place, Inserted);
      if not Inserted then
         Container.Rows.Slots (Place).Item := New_Row;
      end if;
   end Include;

   procedure Replace (Container : in out Table; New_Row : Row) is
   begin
      Container.Rows.Slots (Place_Of (Container, New_Row.Key)).Item := New_Row;
   end Replace;

   procedure Replace_Value (Container : in out Table; Position : Cursor; Value : Value_Type) is
      Place : constant Positive := Place_Of (Container, Position);
   begin
      Container.Rows.Slots (Place).Item :=
        (Container.Rows.Slots (Place).Item.Code, Container.Rows.Slots (Place).Item.Key, Value);
   end Replace_Value;

   procedure Replace_Row (Container : in out Table; Position : Cursor; New_Row : Row) is
      Place : constant Positive := Place_Of (Container, Position);
   begin
      if Place_Or_Zero (Container, New_Row.Key) not in 0 | Place then
         raise Program_Error with "the new element is in the set already";
      end if;
      Storage.Delete (Container.Rows, Place);
      Insert (Container, New_Row);
   end Replace_Row;

   procedure Exclude (Container : in out Table; Key : Key_Type) is
      Place : constant Natural := Place_Or_Zero (Container, Key);
   begin
      if Place /= 0 then
         Storage.Delete (Container.Rows, Place);
      end if;
   end Exclude;

   procedure Delete (Container : in out Table; Place : Positive) is
   begin
      Storage.Delete (Container.Rows, Place);
   end Delete;

   procedure Clear (Container : in out Table) is
   begin
      Storage.Clear (Container.Rows);
   end Clear;

   procedure Move (Target, Source : in out Table) is
      Moved : constant Table := Source;
   begin
      Clear (Source);
      Target := Moved;
   end Move;

   function Selection (From, Other : Table; In_Other : Boolean) return Table is
      Result : Table;
   begin
      for Place in 1 .. From.Rows.Length loop
         if Contains (Other, From.Rows.Slots (Place).Item.Key) = In_Other then
            Storage.Append (Result.Rows, From.Rows.Slots (Place).Item);
         end if;
      end loop;
      return Result;
   end Selection;

   function Intersection (Left, Right : Table) return Table is (Selection (Left, Right, In_Other => True));
   function Difference (Left, Right : Table) return Table is (Selection (Left, Right, In_Other => False));

   function Union (Left, Right : Table) return Table is
      Result   : Table := Left;
      Ignored  : Positive;
      Inserted : Boolean;
   begin
      for Place in 1 .. Right.Rows.Length loop
         Add (Result, Right.Rows.Slots (Place).Item, Ignored, Inserted);
      end loop;
      return Result;
   end Union;

   function Symmetric_Difference (Left, Right : Table) return Table is
     (Union (Difference (Left, Right), Difference (Right, Left)));
   function Overlap (Left, Right : Table) return Boolean is
     (for some Place in 1 .. Left.Rows.Length => Contains (Right, Left.Rows.Slots (Place).Item.Key));
   function Is_Subset (Subset, Of_Set : Table) return Boolean is
     (for all Place in 1 .. Subset.Rows.Length => Contains (Of_Set, Subset.Rows.Slots (Place).Item.Key));
   function Same_Keys (Left, Right : Table) return Boolean is
     (Left.Rows.Length = Right.Rows.Length and then Is_Subset (Left, Of_Set => Right));

   function Generic_Equal (Left, Right : Table) return Boolean is
      function Is_Matched (Item : Row) return Boolean is
         Place : constant Natural := Place_Or_Zero (Right, Item.Key);
   begin
         return Place /= 0 and then Agree (Item, Right.Rows.Slots (Place).Item);
      end Is_Matched;
   begin
      return Left.Rows.Length = Right.Rows.Length
        and then (for all Place in 1 .. Left.Rows.Length => Is_Matched (Left.Rows.Slots (Place).Item));
   end Generic_Equal;

   function Walk_Over (Container : Table) return Walk is
     (Container'Unrestricted_Access, Container.Rows.Length, (Has_Row => False));
   function Walk_Over (Container : Table; Start : Cursor) return Walk is
     (Container'Unrestricted_Access, Container.Rows.Length, Cursor_At (Container, Place_Of (Container, Start)));
   procedure Leave (Object : Walk) is
   begin
      Require_No_Tampering (Object.Length, Object.Container.Rows.Length);
   end Leave;

   function First (Object : Walk) return Cursor is
     (if Object.Start.Has_Row then Object.Start else First (Object.Container.all));
   function Last (Object : Walk) return Cursor is
     (if Object.Start.Has_Row then Object.Start else Last (Object.Container.all));

   function Next (Object : Walk; Position : Cursor) return Cursor is
   begin
      Require_No_Tampering (Object.Length, Object.Container.Rows.Length);
      return Next (Position);
   end Next;

   function Previous (Object : Walk; Position : Cursor) return Cursor is
   begin
      Require_No_Tampering (Object.Length, Object.Container.Rows.Length);
      return Previous (Position);
   end Previous;
end Ada.Containers.Tables;
