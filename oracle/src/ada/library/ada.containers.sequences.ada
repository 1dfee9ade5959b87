--  Not in the manual: the growing array that every container is kept in.
--
--  The number of slots depends on the length alone, and the spare ones are vacant. So equal contents are equal values,
--  and two states that differ only in how a container came by its contents are one state.
generic
   type Element_Type (<>) is private;
package Ada.Containers.Sequences is
   type Slot (Filled : Boolean := False) is record
      case Filled is
         when True  => Item : Element_Type;
         when False => null;
      end case;
   end record;

   type Slot_Array is array (Positive range <>) of Slot;

   type Sequence is record
      Length : Natural := 0;
      Slots  : Slot_Array := (1 .. 0 => (Filled => False));
   end record;

   function Contents (Container : Sequence) return Slot_Array is (Container.Slots (1 .. Container.Length));

   procedure Insert (Container : in out Sequence; Before : Positive; New_Slots : Slot_Array);
   procedure Append (Container : in out Sequence; New_Item : Element_Type);
   procedure Delete (Container : in out Sequence; First : Positive; Count : Natural := 1);
   procedure Swap (Container : in out Sequence; I, J : Positive);
   procedure Clear (Container : in out Sequence);
end Ada.Containers.Sequences;

package body Ada.Containers.Sequences is
   function Capacity_For (Length : Natural) return Natural is
      Capacity : Positive := 8;
   begin
      while Capacity < Length loop
         Capacity := 2 * Capacity;
      end loop;
      return (if Length < 8 then Length else Capacity);
   end Capacity_For;

   procedure Reallocate (Container : in out Sequence; Length : Natural) is
      Kept  : constant Natural := Natural'Min (Length, Container.Length);
      Slots : Slot_Array (1 .. Capacity_For (Length));
   begin
      Slots (1 .. Kept) := Container.Slots (1 .. Kept);
      Container := (Length, Slots);
   end Reallocate;

   procedure Grow (Container : in out Sequence; Length : Natural) is
   begin
      if Length > Container.Slots'Length then
         Reallocate (Container, Length);
      else
         Container.Length := Length;
      end if;
   end Grow;

   procedure Insert (Container : in out Sequence; Before : Positive; New_Slots : Slot_Array) is
      Last  : constant Natural := Container.Length;
      Count : constant Natural := New_Slots'Length;
   begin
      Grow (Container, Last + Count);
      Container.Slots (Before + Count .. Last + Count) := Container.Slots (Before .. Last);
      Container.Slots (Before .. Before + Count - 1) := New_Slots;
   end Insert;

   procedure Append (Container : in out Sequence; New_Item : Element_Type) is
      Added : constant Slot := (True, New_Item);
      Last  : constant Positive := Container.Length + 1;
   begin
      Grow (Container, Last);
      Container.Slots (Last) := Added;
   end Append;

   procedure Delete (Container : in out Sequence; First : Positive; Count : Natural := 1) is
      Last   : constant Natural := Container.Length;
      Length : constant Natural := Last - Count;
   begin
      Container.Slots (First .. Length) := Container.Slots (First + Count .. Last);
      if Capacity_For (Length) < Container.Slots'Length then
         Reallocate (Container, Length);
      else
         Container.Slots (Length + 1 .. Last) := (others => (Filled => False));
         Container.Length := Length;
      end if;
   end Delete;

   procedure Swap (Container : in out Sequence; I, J : Positive) is
      Saved : constant Slot := Container.Slots (I);
   begin
      Container.Slots (I) := Container.Slots (J);
      Container.Slots (J) := Saved;
   end Swap;

   procedure Clear (Container : in out Sequence) is
   begin
      Reallocate (Container, Length => 0);
   end Clear;
end Ada.Containers.Sequences;
