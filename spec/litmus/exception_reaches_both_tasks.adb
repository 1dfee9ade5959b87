--  An exception that leaves an accept body is raised in the server and in the
--  caller.

with Ada.Text_IO; use Ada.Text_IO;

procedure Exception_Reaches_Both_Tasks is
   Failure : exception;
   In_Server, In_Caller : Boolean := False;
begin
   declare
      task Server is
         entry Ping;
      end Server;

      task body Server is
      begin
         accept Ping do
            raise Failure;
         end Ping;
      exception
         when Failure =>
            In_Server := True;
      end Server;
   begin
      Server.Ping;
   exception
      when Failure =>
         In_Caller := True;
   end;
   Put_Line ("server " & Boolean'Image (In_Server) & ", caller " & Boolean'Image (In_Caller));
end Exception_Reaches_Both_Tasks;
