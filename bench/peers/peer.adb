--  One round of one case: peer SHAPE CALLERS WARM_UP_MS MEASURED_MS SAMPLE_EVERY
--  Prints the number of calls, and then in seconds the time measured, the processor time, and each sample.
with Ada.Command_Line; use Ada.Command_Line;
with Ada.Containers.Vectors;
with Ada.Real_Time;    use Ada.Real_Time;
with Ada.Text_IO;      use Ada.Text_IO;
with Interfaces.C;

procedure Peer is
   type Shapes is (Simple_Calls, Select_Calls, Timed_Calls);
   type Phases is (Warming, Measuring, Over);
   package Samples is new Ada.Containers.Vectors (Positive, Duration);

   Shape        : constant Shapes   := Shapes'Value (Argument (1));
   Callers      : constant Positive := Positive'Value (Argument (2));
   Sample_Every : constant Positive := Positive'Value (Argument (5));

   Phase     : Phases := Warming with Atomic;
   Counts    : array (1 .. Callers) of Natural := (others => 0);
   Sampled   : array (1 .. Callers) of Samples.Vector;
   Wall, Cpu : Duration;
   Total     : Natural := 0;

   function Process_Time return Duration is
      function Microseconds return Interfaces.C.long with Import, Convention => C, External_Name => "clock";
   begin
      return Duration (Microseconds) / 1_000_000;
   end Process_Time;

   task Server is
      entry Next (1 .. 4) (N : in out Natural);
   end Server;

   task body Server is
   begin
      while Shape /= Select_Calls loop
         select
            accept Next (1) (N : in out Natural) do N := N + 1; end Next;
         or
            terminate;
         end select;
      end loop;
      loop
         select
            accept Next (1) (N : in out Natural) do N := N + 1; end Next;
         or
            accept Next (2) (N : in out Natural) do N := N + 1; end Next;
         or
            accept Next (3) (N : in out Natural) do N := N + 1; end Next;
         or
            accept Next (4) (N : in out Natural) do N := N + 1; end Next;
         or
            terminate;
         end select;
      end loop;
   end Server;

   Numbered : Natural := 0;

   function Next_Number return Positive is
   begin
      Numbered := Numbered + 1;
      return Numbered;
   end Next_Number;

   task type Caller (Number : Positive := Next_Number);

   task body Caller is
      Calls : Natural := 0;
      Began : Time;

      procedure Call is
         N : Natural := Calls;
      begin
         case Shape is
            when Simple_Calls => Server.Next (1) (N);
            when Select_Calls => Server.Next (Number) (N);
            when Timed_Calls  => select Server.Next (1) (N); or delay 60.0; end select;
         end case;
         if N /= Calls + 1 then
            Set_Exit_Status (Failure);
         end if;
      end Call;
   begin
      while Phase = Warming loop
         Call;
      end loop;
      while Phase = Measuring loop
         Calls := Calls + 1;
         if Calls mod Sample_Every = 1 then
            Began := Clock;
            Call;
            Sampled (Number).Append (To_Duration (Clock - Began));
         else
            Call;
         end if;
      end loop;
      Counts (Number) := Calls;
   end Caller;
begin
   declare
      Crowd : array (1 .. Callers) of Caller;
      Began : Time;
   begin
      delay Duration'Value (Argument (3)) / 1_000;
      Began := Clock;
      Cpu   := Process_Time;
      Phase := Measuring;
      delay Duration'Value (Argument (4)) / 1_000;
      Phase := Over;
      Wall  := To_Duration (Clock - Began);
      Cpu   := Process_Time - Cpu;
   end;
   for Count of Counts loop
      Total := Total + Count;
   end loop;
   Put_Line (Natural'Image (Total) & Duration'Image (Wall) & Duration'Image (Cpu));
   for Own of Sampled loop
      for Sample of Own loop
         Put_Line (Duration'Image (Sample));
      end loop;
   end loop;
end Peer;
