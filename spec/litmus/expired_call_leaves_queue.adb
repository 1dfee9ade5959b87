--  A timed call that has timed out is no longer in the queue: it is neither
--  counted nor accepted.

with Ada.Text_IO; use Ada.Text_IO;

procedure Expired_Call_Leaves_Queue is
   task Server is
      entry Ping;
      entry Look;
   end Server;

   task body Server is
   begin
      accept Look;
      Put_Line ("queued" & Integer'Image (Ping'Count));
      select
         accept Ping;
         Put_Line ("accepted");
      else
         null;
      end select;
   end Server;
begin
   select
      Server.Ping;
   or
      delay 0.002;
   end select;
   Server.Look;
end Expired_Call_Leaves_Queue;
