--  The manual lets a conditional call sit in the queue for a moment, where
--  'Count can see it. The strict profile does not.

with Ada.Text_IO; use Ada.Text_IO;

procedure Conditional_Call_May_Be_Counted is
   task Server is
      entry Ping;
      entry Stop;
   end Server;

   task body Server is
   begin
      delay 0.002;
      Put_Line ("queued" & Integer'Image (Ping'Count));
      accept Stop;
   end Server;
begin
   delay 0.002;
   select
      Server.Ping;
   else
      null;
   end select;
   Server.Stop;
end Conditional_Call_May_Be_Counted;
