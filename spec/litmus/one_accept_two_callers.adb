--  The server accepts once and ends. One caller is served, and the other gets
--  Tasking_Error.

with Ada.Text_IO; use Ada.Text_IO;

procedure One_Accept_Two_Callers is
   A_Failed, B_Failed : Boolean := False;

   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      accept Ping;
   end Server;
begin
   declare
      task B;

      task body B is
      begin
         delay 0.002;
         Server.Ping;
      exception
         when Tasking_Error =>
            B_Failed := True;
      end B;
   begin
      delay 0.002;
      Server.Ping;
   exception
      when Tasking_Error =>
         A_Failed := True;
   end;
   Put_Line ("failed " & Boolean'Image (A_Failed) & " " & Boolean'Image (B_Failed));
end One_Accept_Two_Callers;
