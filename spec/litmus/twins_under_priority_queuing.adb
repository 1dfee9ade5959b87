--  Under priority queuing, the first written of two alternatives for one entry
--  takes a queued call.

pragma Queuing_Policy (Priority_Queuing);

with Ada.Text_IO; use Ada.Text_IO;

procedure Twins_Under_Priority_Queuing is
   task Server is
      entry Join;
      entry Ping;
   end Server;

   task body Server is
   begin
      accept Join do
         requeue Ping;
      end Join;
      select
         accept Ping;
         Put_Line ("first");
      or
         accept Ping;
         Put_Line ("second");
      end select;
   end Server;
begin
   Server.Join;
end Twins_Under_Priority_Queuing;
