--  A select takes the earliest of its absolute delays, and not before that
--  time.

with Ada.Real_Time; use Ada.Real_Time;
with Ada.Text_IO; use Ada.Text_IO;

procedure Select_With_Absolute_Delays is
   task Server is
      entry Ping;
   end Server;

   task body Server is
      Deadline : constant Time := Clock + Milliseconds (2);
   begin
      select
         accept Ping;
      or
         delay until Deadline + Milliseconds (1000);
         Put_Line ("later");
      or
         delay until Deadline;
         Put_Line ("early " & Boolean'Image (Clock < Deadline));
      end select;
   end Server;
begin
   null;
end Select_With_Absolute_Delays;
