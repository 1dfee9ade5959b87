--  Under priority queuing, calls of equal priority go to the alternative
--  written first, not to the older call or the entry declared first.

pragma Queuing_Policy (Priority_Queuing);

with Ada.Text_IO; use Ada.Text_IO;

procedure Select_Tie_Goes_To_First_Written is
   task Server is
      entry Left;
      entry Right;
   end Server;

   task body Server is
   begin
      delay 0.010;
      if Left'Count + Right'Count = 2 then
         Put_Line ("both queued");
      end if;
      select
         accept Right;
         Put_Line ("right");
         accept Left;
      or
         accept Left;
         Put_Line ("left");
         accept Right;
      end select;
   end Server;

   task Client;

   task body Client is
   begin
      delay 0.005;
      Server.Right;
   end Client;
begin
   Server.Left;
end Select_Tie_Goes_To_First_Written;
