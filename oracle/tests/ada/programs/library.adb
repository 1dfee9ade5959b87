with Ada.Calendar;
with Ada.Characters.Handling; use Ada.Characters.Handling;
with Ada.Characters.Latin_1;
with Ada.Float_Text_IO;       use Ada.Float_Text_IO;
with Ada.Integer_Text_IO;     use Ada.Integer_Text_IO;
with Ada.Real_Time;
with Ada.Strings.Fixed;       use Ada.Strings.Fixed;
with Ada.Strings.Unbounded;   use Ada.Strings.Unbounded;
with Ada.Text_IO;             use Ada.Text_IO;
with Text_IO;
procedure Library is
   type Level is range 0 .. 999;
   type Byte is mod 256;
   type State is (Idle, Very_Busy);
   package Level_IO is new Integer_IO (Level);
   package Byte_IO is new Modular_IO (Num => Byte);
   package State_IO is new Text_IO.Enumeration_IO (Enum => State);
   package Time_IO is new Ada.Text_IO.Fixed_IO (Duration);
   package Long_IO is new Float_IO (Long_Float);
   use State_IO;

   Log : Unbounded_String := To_Unbounded_String ("log");
begin
   Put (42);
   Put (-42, Width => 0);
   Put (255, 8, Base => 16);
   Level_IO.Put (7);
   Byte_IO.Put (200, Base => 2);
   New_Line;
   Put (Very_Busy);
   Put (Idle, Width => 6, Set => Lower_Case);
   Put ('|');
   Put (3.14159);
   Put (-2.5, Fore => 4, Aft => 2, Exp => 0);
   Long_IO.Put (1.0E-3, Aft => 3);
   Time_IO.Put (1.25);
   Time_IO.Put (-0.125, 3, 2);
   Time_IO.Put (1500.0, 2, 2, 3);
   New_Line (2);
   Put_Line (Standard_Output, Trim (Integer'Image (5), Ada.Strings.Left) & 3 * "ab" & Head ("x", 3) & Tail ("y", 3, '.'));
   Put_Line (To_Upper ("Mixed 1") & Ada.Characters.Latin_1.HT & To_Lower ('Q'));
   Append (Log, ": ");
   Log := Log & "entry" & '!';
   Put_Line (To_String (Log) & Length (Log)'Image & Element (Log, 2) & Slice (Log, 2, 3) & Boolean'Image (Log = "log"));

   declare
      use Ada.Calendar;
      Start : constant Time := Time_Of (2024, 2, 28, 86_000.0);
      Later : constant Time := Start + 1000.5;
   begin
      Put_Line (Year (Later)'Image & Month (Later)'Image & Day (Later)'Image & Seconds (Later)'Image);
      Put_Line (Duration'Image (Later - Start) & Boolean'Image (Start < Later));
      Put_Line (Day (Time_Of (2023, 2, 29))'Image);
   exception
      when Time_Error => Put_Line ("no such day");
   end;
   declare
      use Ada.Real_Time;
      Period : constant Time_Span := Milliseconds (250) * 2 + Microseconds (5);
   begin
      Put_Line (To_Duration (Period)'Image & Integer'Image (Seconds (2) / Milliseconds (500)) & Boolean'Image (Period > Time_Span_Zero));
   end;
end Library;
