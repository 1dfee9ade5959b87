--  With calls on two open entries a select may take either. It need not prefer
--  the older call, or the first alternative.

with Ada.Text_IO; use Ada.Text_IO;

procedure Select_Takes_Either_Queue is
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
         accept Left;
         Put_Line ("left");
         accept Right;
      or
         accept Right;
         Put_Line ("right");
         accept Left;
      end select;
   end Server;

   task Client;

   task body Client is
   begin
      Server.Left;
   end Client;
begin
   delay 0.005;
   Server.Right;
end Select_Takes_Either_Queue;
