--  The server completes just as a timed call on it expires. The caller gets
--  one of the two results.

with Ada.Text_IO; use Ada.Text_IO;

procedure Completion_Races_Timeout is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      delay 0.002;
   end Server;
begin
   select
      Server.Ping;
      Put_Line ("served");
   or
      delay 0.002;
      Put_Line ("timed out");
   end select;
exception
   when Tasking_Error =>
      Put_Line ("Tasking_Error");
end Completion_Races_Timeout;
