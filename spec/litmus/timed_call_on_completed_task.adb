--  The first call fails, so the server has completed. A timed call then fails
--  too: it does not time out.

with Ada.Text_IO; use Ada.Text_IO;

procedure Timed_Call_On_Completed_Task is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      null;
   end Server;
begin
   begin
      Server.Ping;
   exception
      when Tasking_Error =>
         null;
   end;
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
end Timed_Call_On_Completed_Task;
