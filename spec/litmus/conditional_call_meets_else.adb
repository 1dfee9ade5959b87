--  Neither side will wait, so under the strict profile they never meet. The
--  manual lets the select catch the call while it is briefly queued.

with Ada.Text_IO; use Ada.Text_IO;

procedure Conditional_Call_Meets_Else is
   task Server is
      entry Ping;
      entry Stop;
   end Server;

   task body Server is
   begin
      delay 0.002;
      select
         accept Ping;
      else
         null;
      end select;
      accept Stop;
   end Server;
begin
   delay 0.002;
   select
      Server.Ping;
      Put_Line ("served");
   else
      Put_Line ("refused");
   end select;
   Server.Stop;
end Conditional_Call_Meets_Else;
