--  Under priority queuing, the first written of two equal delays is taken.

pragma Queuing_Policy (Priority_Queuing);

with Ada.Text_IO; use Ada.Text_IO;

procedure Equal_Delays_Under_Priority_Queuing is
   task Server is
      entry Ping;
   end Server;

   task body Server is
      Ready : Boolean := False;
   begin
      select
         when Ready =>
            accept Ping;
      or
         delay 0.002;
         Put_Line ("first");
      or
         delay 0.002;
         Put_Line ("second");
      end select;
   end Server;
begin
   null;
end Equal_Delays_Under_Priority_Queuing;
