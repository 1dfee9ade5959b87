--  The server completes just as a conditional call is made. The call is
--  refused or fails, and does not block.

with Ada.Text_IO; use Ada.Text_IO;

procedure Completion_Races_Conditional_Call is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      delay 0.002;
   end Server;
begin
   delay 0.002;
   select
      Server.Ping;
      Put_Line ("served");
   else
      Put_Line ("refused");
   end select;
exception
   when Tasking_Error =>
      Put_Line ("Tasking_Error");
end Completion_Races_Conditional_Call;
