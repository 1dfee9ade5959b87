--  Once the abort statement has ended, a server that was waiting at an accept
--  is not callable and serves nobody.

with Ada.Text_IO; use Ada.Text_IO;

procedure Aborted_Task_Is_Not_Callable is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      accept Ping do
         Put_Line ("body ran");
      end Ping;
   end Server;
begin
   delay 0.002;
   abort Server;
   Put_Line ("callable " & Boolean'Image (Server'Callable));
   Server.Ping;
exception
   when Tasking_Error =>
      Put_Line ("Tasking_Error");
end Aborted_Task_Is_Not_Callable;
