--  Containers of elements that are more than data: controlled objects, variants and tasks.
with Ada.Containers.Doubly_Linked_Lists;
with Ada.Containers.Ordered_Maps;
with Ada.Containers.Vectors;
with Ada.Finalization;
with Ada.Text_IO; use Ada.Text_IO;
procedure Library_Elements is
   use Ada.Containers;

   Living : Integer := 0;

   package Counting is
      type Counted is new Ada.Finalization.Controlled with null record;
      overriding procedure Initialize (Object : in out Counted);
      overriding procedure Adjust (Object : in out Counted) renames Initialize;
      overriding procedure Finalize (Object : in out Counted);
   end Counting;

   package body Counting is
      overriding procedure Initialize (Object : in out Counted) is
      begin
         Living := Living + 1;
      end Initialize;

      overriding procedure Finalize (Object : in out Counted) is
      begin
         Living := Living - 1;
      end Finalize;
   end Counting;
   use Counting;

   type Message (Is_Empty : Boolean := True) is record
      case Is_Empty is
         when True  => null;
         when False => Number : Integer;
      end case;
   end record;

   task type Worker is
      entry Print (Item : Message);
   end Worker;

   task body Worker is
   begin
      accept Print (Item : Message) do
         Put_Line (Item.Number'Image);
      end Print;
   end Worker;

   type Worker_Access is access Worker;

   package Counted_Vectors is new Vectors (Positive, Counted);
   package Counted_Lists is new Doubly_Linked_Lists (Counted);
   package Counted_Maps is new Ordered_Maps (Integer, Counted);
   package Mailboxes is new Vectors (Natural, Message);
   package Crews is new Vectors (Natural, Worker_Access);

   function Mail return Mailboxes.Vector is
      Result : Mailboxes.Vector := Mailboxes.To_Vector (Length => 2);
   begin
      Result.Replace_Element (0, (False, 4));
      Result.Replace_Element (1, (False, 5));
      return Result;
   end Mail;

   Crew : Crews.Vector;
begin
   declare
      Item   : Counted;
      Vector : Counted_Vectors.Vector;
      List   : Counted_Lists.List;
      Map    : Counted_Maps.Map;
   begin
      for N in 1 .. 20 loop
         Vector.Append (Item);
         List.Prepend (Item);
         Map.Insert (-N, Item);
      end loop;
      Vector.Delete (3, Count => 15);
      List.Delete_Last (15);
      Map.Delete (-3);
   end;
   Put_Line (Living'Image);

   for Item of Mail loop
      Crew.Append (new Worker);
      Crew (Crew.Last_Index).Print (Item);
   end loop;
end Library_Elements;
