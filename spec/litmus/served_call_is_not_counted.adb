--  A call leaves its queue before the body starts, so the body does not count
--  it.

with Ada.Text_IO; use Ada.Text_IO;

procedure Served_Call_Is_Not_Counted is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      delay 0.002;
      accept Ping do
         Put_Line ("queued" & Integer'Image (Ping'Count));
      end Ping;
   end Server;
begin
   Server.Ping;
end Served_Call_Is_Not_Counted;
