with Ada.Exceptions;          use Ada.Exceptions;
with Ada.Task_Identification; use Ada.Task_Identification;
with Ada.Text_IO;             use Ada.Text_IO;
procedure Tasks is
   type Urgency is (Low, High);
   type Items is array (Positive range <>) of Integer;
   Refused : exception;

   task type Buffer (Size : Positive := 2) is
      entry Put (Item : Integer := 99);
      entry Get (Item : out Integer);
      entry Drain (Into : in out Items; Last : out Natural);
      entry Ask (Urgency) (Text : String; Answer : in out Integer);
      entry Slot (1 .. 3);
   private
      entry Later;
   end Buffer;

   task body Buffer is
      Held  : Items (1 .. Size);
      Count : Natural := 0;
   begin
      loop
         begin
            select
               when Count < Size =>
                  accept Put (Item : Integer := 99) do
                     if Item < 0 then
                        raise Refused with "negative";
                     end if;
                     Count := Count + 1;
                     Held (Count) := Item;
                  end Put;
            or
               when Count > 0 =>
                  accept Get (Item : out Integer) do
                     Item := Held (Count);
                     Count := Count - 1;
                     requeue Later;
                  end Get;
            or
               accept Later;
            or
               accept Drain (Into : in out Items; Last : out Natural) do
                  Last := Into'First + Count - 1;
                  Into (Into'First .. Last) := Held (1 .. Count);
                  Count := 0;
               end Drain;
            or
               accept Ask (High) (Text : String; Answer : in out Integer) do
                  Answer := Answer + Text'Length;
                  if Ask'Caller /= Current_Task then
                     return;
                  end if;
                  Answer := 0;
               end Ask;
            or
               accept Slot (Size);
            or
               terminate;
            end select;
         exception
            when Refused => null;
         end;
      end loop;
   end Buffer;

   type Handle is access Buffer;
   type Station is record
      Number : Integer := 7;
      Store  : Buffer;
   end record;

   Big   : constant Handle := new Buffer (3);
   Line  : array (1 .. 2) of Station;
   Taken : Items (1 .. 5) := (others => 0);
   Value : Integer;
   Level : Urgency := High;

   procedure Give (Amount : Integer := 55) renames Big.Put;

   procedure Feed (Target : Buffer; Count : Natural) is
   begin
      for I in 1 .. Count loop
         Target.Put (I * 10);
      end loop;
   end Feed;
begin
   Feed (Big.all, Big.Size);
   Big.Get (Value);
   Big.Put;
   Big.Ask (Level) (Answer => Value, Text => "four");
   Put_Line (Value'Image);
   Big.Drain (Taken (2 .. 5), Value);
   Put_Line (Taken (2)'Image & Taken (4)'Image & Value'Image);
   Give;
   Big.Get (Value);
   Put_Line (Value'Image);
   Line (2).Store.Put (Line (1).Number);
   Line (2).Store.Get (Taken (1));
   Put_Line (Taken (1)'Image & Line (1).Store'Callable'Image & Boolean'Image (Is_Terminated (Big.all'Identity)));
   select
      Line (1).Store.Get (Value);
      Put_Line ("served");
   else
      Put_Line ("empty");
   end select;
   Big.Slot (3);
   begin
      Line (1).Store.Slot (Big.Size + 1);
   exception
      when Constraint_Error => Put_Line ("no such slot");
   end;
   Big.Put (-1);
exception
   when E : Refused => Put_Line (Exception_Message (E));
end Tasks;
