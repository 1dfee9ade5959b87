--  Element_Type may be indefinite, so that this is Indefinite_Doubly_Linked_Lists too.
with Ada.Containers.Sequences;
with Ada.Finalization;
with Ada.Iterator_Interfaces;
generic
   type Element_Type (<>) is private;
   with function "=" (Left, Right : Element_Type) return Boolean is <>;
package Ada.Containers.Doubly_Linked_Lists is
   type List is tagged private
     with Constant_Indexing => Constant_Reference, Variable_Indexing => Reference,
          Default_Iterator => Iterate, Iterator_Element => Element_Type;
   type Cursor is private;

   Empty_List : constant List;
   No_Element : constant Cursor;

   function Has_Element (Position : Cursor) return Boolean;
   package List_Iterator_Interfaces is new Ada.Iterator_Interfaces (Cursor, Has_Element);

   type Constant_Reference_Type (Element : not null access constant Element_Type) is private
     with Implicit_Dereference => Element;
   type Reference_Type (Element : not null access Element_Type) is private with Implicit_Dereference => Element;

   function "=" (Left, Right : List) return Boolean;

   function Empty return List;
   function Length (Container : List) return Count_Type;
   function Is_Empty (Container : List) return Boolean;
   procedure Clear (Container : in out List);

   function Element (Position : Cursor) return Element_Type;
   procedure Replace_Element (Container : in out List; Position : Cursor; New_Item : Element_Type);
   procedure Query_Element (Position : Cursor; Process : not null access procedure (Element : Element_Type));
   procedure Update_Element
     (Container : in out List; Position : Cursor; Process : not null access procedure (Element : in out Element_Type));
   function Constant_Reference (Container : List; Position : Cursor) return Constant_Reference_Type;
   function Reference (Container : in out List; Position : Cursor) return Reference_Type;

   procedure Assign (Target : in out List; Source : List);
   function Copy (Source : List) return List;
   procedure Move (Target, Source : in out List);

   procedure Insert (Container : in out List; Before : Cursor; New_Item : Element_Type; Count : Count_Type := 1);
   procedure Insert
     (Container : in out List; Before : Cursor; New_Item : Element_Type; Position : out Cursor;
      Count : Count_Type := 1);
   procedure Insert (Container : in out List; Before : Cursor; Position : out Cursor; Count : Count_Type := 1);
   procedure Prepend (Container : in out List; New_Item : Element_Type; Count : Count_Type := 1);
   procedure Append (Container : in out List; New_Item : Element_Type; Count : Count_Type := 1);

   procedure Delete (Container : in out List; Position : in out Cursor; Count : Count_Type := 1);
   procedure Delete_First (Container : in out List; Count : Count_Type := 1);
   procedure Delete_Last (Container : in out List; Count : Count_Type := 1);

   procedure Reverse_Elements (Container : in out List);
   procedure Swap (Container : in out List; I, J : Cursor);
   procedure Swap_Links (Container : in out List; I, J : Cursor);
   procedure Splice (Target : in out List; Before : Cursor; Source : in out List);
   procedure Splice (Target : in out List; Before : Cursor; Source : in out List; Position : in out Cursor);
   procedure Splice (Container : in out List; Before, Position : Cursor);

   function First (Container : List) return Cursor;
   function First_Element (Container : List) return Element_Type;
   function Last (Container : List) return Cursor;
   function Last_Element (Container : List) return Element_Type;
   function Next (Position : Cursor) return Cursor;
   function Previous (Position : Cursor) return Cursor;
   procedure Next (Position : in out Cursor);
   procedure Previous (Position : in out Cursor);

   function Find (Container : List; Item : Element_Type; Position : Cursor := No_Element) return Cursor;
   function Reverse_Find (Container : List; Item : Element_Type; Position : Cursor := No_Element) return Cursor;
   function Contains (Container : List; Item : Element_Type) return Boolean;

   procedure Iterate (Container : List; Process : not null access procedure (Position : Cursor));
   procedure Reverse_Iterate (Container : List; Process : not null access procedure (Position : Cursor));
   function Iterate (Container : List) return List_Iterator_Interfaces.Reversible_Iterator'Class;
   function Iterate (Container : List; Start : Cursor) return List_Iterator_Interfaces.Reversible_Iterator'Class;

   generic
      with function "<" (Left, Right : Element_Type) return Boolean is <>;
   package Generic_Sorting is
      function Is_Sorted (Container : List) return Boolean;
      procedure Sort (Container : in out List);
      procedure Merge (Target, Source : in out List);
   end Generic_Sorting;
private
   --  A node is known by the number of its slot, which it keeps for life.
   None : constant := 0;

   type Linked_Value is record
      Value          : Element_Type;
      Previous, Next : Natural := None;
   end record;

   package Storage is new Sequences (Linked_Value);

   --  The last slot of Nodes is never a free one.
   type List is tagged record
      Nodes       : Storage.Sequence;
      Size        : Natural := 0;
      Head, Tail  : Natural := None;
      Lowest_Free : Positive := 1;
   end record;

   type List_Access is access constant List;

   type Cursor is record
      Container : List_Access;
      Node      : Natural := None;
   end record;

   type Constant_Reference_Type (Element : not null access constant Element_Type) is null record;
   type Reference_Type (Element : not null access Element_Type) is null record;

   type Iterator is new Finalization.Limited_Controlled and List_Iterator_Interfaces.Reversible_Iterator with record
      Container : List_Access;
      Length    : Natural;
      Start     : Cursor;
   end record;

   overriding procedure Finalize (Object : in out Iterator);
   overriding function First (Object : Iterator) return Cursor;
   overriding function Next (Object : Iterator; Position : Cursor) return Cursor;
   overriding function Last (Object : Iterator) return Cursor;
   overriding function Previous (Object : Iterator; Position : Cursor) return Cursor;

   Empty_List : constant List := (others => <>);
   No_Element : constant Cursor := (null, None);
end Ada.Containers.Doubly_Linked_Lists;

with Ada.Containers.Checks; use Ada.Containers.Checks;
with Ada.Containers.Generic_Sort;
package body Ada.Containers.Doubly_Linked_Lists is
   type Node_Array is array (Positive range <>) of Positive;

   function Same (Left, Right : List) return Boolean is
     (List_Access'(Left'Unrestricted_Access) = List_Access'(Right'Unrestricted_Access));
   function Cursor_At (Container : List; Node : Natural) return Cursor is
     (if Node = None then No_Element else (Container'Unrestricted_Access, Node));

   function Checked (Position : Cursor) return Positive is
   begin
      Require_Element (Has_Element (Position));
      Require_Valid_Cursor
        (Position.Node <= Position.Container.Nodes.Length
         and then Position.Container.Nodes.Slots (Position.Node).Filled);
      return Position.Node;
   end Checked;

   function Checked (Container : List; Position : Cursor) return Positive is
   begin
      Require_Own_Cursor (Position.Container = null or else Same (Container, Position.Container.all));
      return Checked (Position);
   end Checked;

   function Checked_Or (Default : Natural; Container : List; Position : Cursor) return Natural is
     (if Has_Element (Position) then Checked (Container, Position) else Default);

   --  None comes both after the last node and before the first.
   function Successor (Container : List; Node : Natural) return Natural is
     (if Node = None then Container.Head else Container.Nodes.Slots (Node).Item.Next);
   function Predecessor (Container : List; Node : Natural) return Natural is
     (if Node = None then Container.Tail else Container.Nodes.Slots (Node).Item.Previous);

   function In_Order (Container : List) return Node_Array is
      Result : Node_Array (1 .. Container.Size);
      Node   : Natural := None;
   begin
      for Rank in Result'Range loop
         Node := Successor (Container, Node);
         Result (Rank) := Node;
      end loop;
      return Result;
   end In_Order;

   procedure Join (Container : in out List; Left, Right : Natural) is
   begin
      if Left = None then
         Container.Head := Right;
      else
         Container.Nodes.Slots (Left).Item.Next := Right;
      end if;
      if Right = None then
         Container.Tail := Left;
      else
         Container.Nodes.Slots (Right).Item.Previous := Left;
      end if;
   end Join;

   procedure Link (Container : in out List; Node : Positive; Before : Natural) is
   begin
      Join (Container, Predecessor (Container, Before), Node);
      Join (Container, Node, Before);
   end Link;

   procedure Unlink (Container : in out List; Node : Positive) is
   begin
      Join (Container, Predecessor (Container, Node), Successor (Container, Node));
   end Unlink;

   procedure Relink (Container : in out List; Node : Positive; Before : Natural) is
   begin
      if Node /= Before then
         Unlink (Container, Node);
         Link (Container, Node, Before);
      end if;
   end Relink;

   --  A new node takes the lowest free slot, so that a list that stays short has few states.
   procedure Add (Container : in out List; Before : Natural; New_Node : Linked_Value; Count : Count_Type) is
      Node : Positive;
   begin
      for Each in 1 .. Count loop
         Node := Container.Lowest_Free;
         if Node > Container.Nodes.Length then
            Storage.Append (Container.Nodes, New_Node);
         else
            Container.Nodes.Slots (Node) := (True, New_Node);
         end if;
         Link (Container, Node, Before);
         Container.Size := Container.Size + 1;
         if Container.Size = Container.Nodes.Length then
            Node := Container.Size + 1;
         else
            while Container.Nodes.Slots (Node).Filled loop
               Node := Node + 1;
            end loop;
         end if;
         Container.Lowest_Free := Node;
      end loop;
   end Add;

   procedure Add
     (Container : in out List; Before : Cursor; New_Node : Linked_Value; Position : out Cursor; Count : Count_Type) is
      Following : constant Natural := Checked_Or (None, Container, Before);
      Preceding : constant Natural := Predecessor (Container, Following);
   begin
      Add (Container, Following, New_Node, Count);
      Position := Cursor_At (Container, Successor (Container, Preceding));
   end Add;

   procedure Remove (Container : in out List; Node : Positive) is
      Last_Used : Natural := Container.Nodes.Length;
   begin
      Unlink (Container, Node);
      Container.Nodes.Slots (Node) := (Filled => False);
      Container.Size := Container.Size - 1;
      Container.Lowest_Free := Positive'Min (Container.Lowest_Free, Node);
      if Node = Last_Used then
         while Last_Used > 0 and then not Container.Nodes.Slots (Last_Used).Filled loop
            Last_Used := Last_Used - 1;
         end loop;
         Storage.Delete (Container.Nodes, Last_Used + 1, Count => Node - Last_Used);
      end if;
   end Remove;

   procedure Set_Value (Container : in out List; Node : Positive; Value : Element_Type) is
   begin
      Container.Nodes.Slots (Node).Item := (Value, Predecessor (Container, Node), Successor (Container, Node));
   end Set_Value;

   function Has_Element (Position : Cursor) return Boolean is (Position.Container /= null);

   function "=" (Left, Right : List) return Boolean is
      Lefts  : constant Node_Array := In_Order (Left);
      Rights : constant Node_Array := In_Order (Right);
   begin
      return Lefts'Length = Rights'Length
        and then (for all Rank in Lefts'Range =>
                    Left.Nodes.Slots (Lefts (Rank)).Item.Value = Right.Nodes.Slots (Rights (Rank)).Item.Value);
   end "=";

   function Empty return List is (Empty_List);
   function Length (Container : List) return Count_Type is (Count_Type (Container.Size));
   function Is_Empty (Container : List) return Boolean is (Container.Size = 0);

   procedure Clear (Container : in out List) is
   begin
      Container := Empty_List;
   end Clear;

   function Element (Position : Cursor) return Element_Type is
      Node : constant Positive := Checked (Position);
   begin
      return Position.Container.Nodes.Slots (Node).Item.Value;
   end Element;

   procedure Replace_Element (Container : in out List; Position : Cursor; New_Item : Element_Type) is
   begin
      Set_Value (Container, Checked (Container, Position), New_Item);
   end Replace_Element;

   procedure Query_Element (Position : Cursor; Process : not null access procedure (Element : Element_Type)) is
      Node          : constant Positive := Checked (Position);
      Length_Before : constant Natural := Position.Container.Size;
   begin
      Process (Position.Container.Nodes.Slots (Node).Item.Value);
      Require_No_Tampering (Length_Before, Position.Container.Size);
   end Query_Element;

   procedure Update_Element
     (Container : in out List; Position : Cursor;
      Process : not null access procedure (Element : in out Element_Type)) is
      Length_Before : constant Natural := Container.Size;
   begin
      Process (Container.Nodes.Slots (Checked (Container, Position)).Item.Value);
      Require_No_Tampering (Length_Before, Container.Size);
   end Update_Element;

   function Constant_Reference (Container : List; Position : Cursor) return Constant_Reference_Type is
     (Element => Container.Nodes.Slots (Checked (Container, Position)).Item.Value'Unrestricted_Access);
   function Reference (Container : in out List; Position : Cursor) return Reference_Type is
     (Element => Container.Nodes.Slots (Checked (Container, Position)).Item.Value'Unrestricted_Access);

   procedure Assign (Target : in out List; Source : List) is
   begin
      Target := Source;
   end Assign;

   function Copy (Source : List) return List is (Source);

   procedure Move (Target, Source : in out List) is
      Moved : constant List := Source;
   begin
      Clear (Source);
      Target := Moved;
   end Move;

   procedure Insert (Container : in out List; Before : Cursor; New_Item : Element_Type; Count : Count_Type := 1) is
   begin
      Add (Container, Checked_Or (None, Container, Before), (New_Item, None, None), Count);
   end Insert;

   procedure Insert
     (Container : in out List; Before : Cursor; New_Item : Element_Type; Position : out Cursor;
      Count : Count_Type := 1) is
   begin
      Add (Container, Before, (New_Item, None, None), Position, Count);
   end Insert;

   procedure Insert (Container : in out List; Before : Cursor; Position : out Cursor; Count : Count_Type := 1) is
   begin
      Add (Container, Before, (others => <>), Position, Count);
   end Insert;

   procedure Prepend (Container : in out List; New_Item : Element_Type; Count : Count_Type := 1) is
   begin
      Add (Container, Container.Head, (New_Item, None, None), Count);
   end Prepend;

   procedure Append (Container : in out List; New_Item : Element_Type; Count : Count_Type := 1) is
   begin
      Add (Container, None, (New_Item, None, None), Count);
   end Append;

   procedure Delete (Container : in out List; Position : in out Cursor; Count : Count_Type := 1) is
      Node      : Natural := Checked (Container, Position);
      Preceding : constant Natural := Predecessor (Container, Node);
   begin
      for Each in 1 .. Count loop
         Remove (Container, Node);
         Node := Successor (Container, Preceding);
         exit when Node = None;
      end loop;
      Position := No_Element;
   end Delete;

   procedure Delete_First (Container : in out List; Count : Count_Type := 1) is
   begin
      for Each in 1 .. Count_Type'Min (Count, Length (Container)) loop
         Remove (Container, Container.Head);
      end loop;
   end Delete_First;

   procedure Delete_Last (Container : in out List; Count : Count_Type := 1) is
   begin
      for Each in 1 .. Count_Type'Min (Count, Length (Container)) loop
         Remove (Container, Container.Tail);
      end loop;
   end Delete_Last;

   procedure Reverse_Elements (Container : in out List) is
      Order : constant Node_Array := In_Order (Container);
   begin
      for Node of Order loop
         Relink (Container, Node, Before => Container.Head);
      end loop;
   end Reverse_Elements;

   procedure Swap (Container : in out List; I, J : Cursor) is
      Left  : constant Positive := Checked (Container, I);
      Right : constant Positive := Checked (Container, J);
      Saved : constant Element_Type := Element (I);
   begin
      Set_Value (Container, Left, Element (J));
      Set_Value (Container, Right, Saved);
   end Swap;

   procedure Swap_Links (Container : in out List; I, J : Cursor) is
      Left       : constant Positive := Checked (Container, I);
      Right      : constant Positive := Checked (Container, J);
      After_Left : constant Natural := Successor (Container, Left);
   begin
      if After_Left = Right then
         Relink (Container, Right, Before => Left);
      else
         Relink (Container, Left, Before => Right);
         Relink (Container, Right, Before => After_Left);
      end if;
   end Swap_Links;

   procedure Splice (Target : in out List; Before : Cursor; Source : in out List) is
      Following : constant Natural := Checked_Or (None, Target, Before);
      Order     : constant Node_Array := In_Order (Source);
   begin
      if not Same (Target, Source) then
         for Node of Order loop
            Add (Target, Following, Source.Nodes.Slots (Node).Item, Count => 1);
         end loop;
         Clear (Source);
      end if;
   end Splice;

   procedure Splice (Target : in out List; Before : Cursor; Source : in out List; Position : in out Cursor) is
      Node : constant Positive := Checked (Source, Position);
   begin
      if Same (Target, Source) then
         Splice (Target, Before, Position);
      else
         Add (Target, Before, Source.Nodes.Slots (Node).Item, Position, Count => 1);
         Remove (Source, Node);
      end if;
   end Splice;

   procedure Splice (Container : in out List; Before, Position : Cursor) is
   begin
      Relink (Container, Checked (Container, Position), Checked_Or (None, Container, Before));
   end Splice;

   function First (Container : List) return Cursor is (Cursor_At (Container, Container.Head));

   function First_Element (Container : List) return Element_Type is
   begin
      Require_Element (Container.Size > 0);
      return Container.Nodes.Slots (Container.Head).Item.Value;
   end First_Element;

   function Last (Container : List) return Cursor is (Cursor_At (Container, Container.Tail));

   function Last_Element (Container : List) return Element_Type is
   begin
      Require_Element (Container.Size > 0);
      return Container.Nodes.Slots (Container.Tail).Item.Value;
   end Last_Element;

   function Next (Position : Cursor) return Cursor is
     (if Position.Container = null then No_Element
      else Cursor_At (Position.Container.all, Successor (Position.Container.all, Checked (Position))));
   function Previous (Position : Cursor) return Cursor is
     (if Position.Container = null then No_Element
      else Cursor_At (Position.Container.all, Predecessor (Position.Container.all, Checked (Position))));

   procedure Next (Position : in out Cursor) is
   begin
      Position := Next (Position);
   end Next;

   procedure Previous (Position : in out Cursor) is
   begin
      Position := Previous (Position);
   end Previous;

   function Find (Container : List; Item : Element_Type; Position : Cursor := No_Element) return Cursor is
      Node : Natural := Checked_Or (Container.Head, Container, Position);
   begin
      while Node /= None and then not (Container.Nodes.Slots (Node).Item.Value = Item) loop
         Node := Successor (Container, Node);
      end loop;
      return Cursor_At (Container, Node);
   end Find;

   function Reverse_Find (Container : List; Item : Element_Type; Position : Cursor := No_Element) return Cursor is
      Node : Natural := Checked_Or (Container.Tail, Container, Position);
   begin
      while Node /= None and then not (Container.Nodes.Slots (Node).Item.Value = Item) loop
         Node := Predecessor (Container, Node);
      end loop;
      return Cursor_At (Container, Node);
   end Reverse_Find;

   function Contains (Container : List; Item : Element_Type) return Boolean is (Has_Element (Find (Container, Item)));

   procedure Iterate (Container : List; Process : not null access procedure (Position : Cursor)) is
   begin
      for Position in Iterate (Container) loop
         Process (Position);
      end loop;
   end Iterate;

   procedure Reverse_Iterate (Container : List; Process : not null access procedure (Position : Cursor)) is
   begin
      for Position in reverse Iterate (Container) loop
         Process (Position);
      end loop;
   end Reverse_Iterate;

   function Iterate (Container : List) return List_Iterator_Interfaces.Reversible_Iterator'Class is
     (Iterator'(Finalization.Limited_Controlled with Container'Unrestricted_Access, Container.Size, No_Element));
   function Iterate (Container : List; Start : Cursor) return List_Iterator_Interfaces.Reversible_Iterator'Class is
     (Iterator'(Finalization.Limited_Controlled with
                Container'Unrestricted_Access, Container.Size, Cursor_At (Container, Checked (Container, Start))));

   overriding procedure Finalize (Object : in out Iterator) is
   begin
      Require_No_Tampering (Object.Length, Object.Container.Size);
   end Finalize;

   overriding function First (Object : Iterator) return Cursor is
     (if Has_Element (Object.Start) then Object.Start else First (Object.Container.all));
   overriding function Last (Object : Iterator) return Cursor is
     (if Has_Element (Object.Start) then Object.Start else Last (Object.Container.all));

   overriding function Next (Object : Iterator; Position : Cursor) return Cursor is
   begin
      Require_No_Tampering (Object.Length, Object.Container.Size);
      return Next (Position);
   end Next;

   overriding function Previous (Object : Iterator; Position : Cursor) return Cursor is
   begin
      Require_No_Tampering (Object.Length, Object.Container.Size);
      return Previous (Position);
   end Previous;

   package body Generic_Sorting is
      function Less (Container : List; Left, Right : Positive) return Boolean is
        (Container.Nodes.Slots (Left).Item.Value < Container.Nodes.Slots (Right).Item.Value);

      function Is_Sorted (Container : List) return Boolean is
         Order : constant Node_Array := In_Order (Container);
      begin
         return (for all Rank in 2 .. Order'Last => not Less (Container, Order (Rank), Order (Rank - 1)));
      end Is_Sorted;

      procedure Sort (Container : in out List) is
         Order : constant Node_Array := In_Order (Container);
         Ranks : array (Order'Range) of Positive;

         --  A tie goes to the former rank, since this sort must be stable.
         function Before (Left, Right : Positive) return Boolean is
           (if Ranks (Left) < Ranks (Right) then not Less (Container, Order (Ranks (Right)), Order (Ranks (Left)))
            else Less (Container, Order (Ranks (Left)), Order (Ranks (Right))));

         procedure Swap (Left, Right : Positive) is
            Saved : constant Positive := Ranks (Left);
      begin
            Ranks (Left) := Ranks (Right);
            Ranks (Right) := Saved;
         end Swap;

         procedure Sort_Ranks is new Generic_Sort (Positive, Before, Swap);
      begin
         for Rank in Ranks'Range loop
            Ranks (Rank) := Rank;
         end loop;
         Sort_Ranks (Ranks'First, Ranks'Last);
         for Rank of Ranks loop
            Relink (Container, Order (Rank), Before => None);
         end loop;
      end Sort;

      procedure Merge (Target, Source : in out List) is
      begin
         if not Is_Empty (Source) then
            if Same (Target, Source) then
               raise Program_Error with "a list is merged with itself";
            end if;
            Splice (Target, No_Element, Source);
            Sort (Target);
         end if;
      end Merge;
   end Generic_Sorting;
end Ada.Containers.Doubly_Linked_Lists;
