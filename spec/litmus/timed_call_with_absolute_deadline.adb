--  A timed call with an absolute deadline does not give up before it.

with Ada.Real_Time; use Ada.Real_Time;
with Ada.Text_IO; use Ada.Text_IO;

procedure Timed_Call_With_Absolute_Deadline is
   task Server is
      entry Ping;
      entry Stop;
   end Server;

   task body Server is
   begin
      accept Stop;
   end Server;

   Deadline : constant Time := Clock + Milliseconds (2);
begin
   select
      Server.Ping;
      Put_Line ("served");
   or
      delay until Deadline;
      Put_Line ("early " & Boolean'Image (Clock < Deadline));
   end select;
   Server.Stop;
end Timed_Call_With_Absolute_Deadline;
