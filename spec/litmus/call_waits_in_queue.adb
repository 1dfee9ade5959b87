--  A call on a closed entry joins the queue, where 'Count shows it, and the
--  next accept takes it.

with Ada.Text_IO; use Ada.Text_IO;

procedure Call_Waits_In_Queue is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      delay 0.005;
      Put_Line ("queued" & Integer'Image (Ping'Count));
      accept Ping;
   end Server;
begin
   Server.Ping;
   Put_Line ("served");
end Call_Waits_In_Queue;
