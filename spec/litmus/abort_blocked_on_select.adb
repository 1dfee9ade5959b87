--  Aborting a server closes its select, so a conditional call then fails.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_Blocked_On_Select is
   task Server is
      entry Left;
      entry Right;
   end Server;

   task body Server is
   begin
      select
         accept Left;
      or
         accept Right;
      end select;
      Put_Line ("went on");
   end Server;
begin
   delay 0.002;
   abort Server;
   select
      Server.Left;
      Put_Line ("served");
   else
      Put_Line ("refused");
   end select;
exception
   when Tasking_Error =>
      Put_Line ("Tasking_Error");
end Abort_Blocked_On_Select;
