--  An exception that leaves two nested accept bodies is raised in both of
--  their callers.

with Ada.Text_IO; use Ada.Text_IO;

procedure Exception_Leaves_Nested_Accepts is
   Failure : exception;
   In_Outer, In_Inner : Boolean := False;

   task Server is
      entry Outer;
      entry Inner;
   end Server;

   task body Server is
   begin
      accept Outer do
         accept Inner do
            raise Failure;
         end Inner;
      end Outer;
   end Server;
begin
   declare
      task Client;

      task body Client is
      begin
         Server.Outer;
      exception
         when Failure =>
            In_Outer := True;
      end Client;
   begin
      Server.Inner;
   exception
      when Failure =>
         In_Inner := True;
   end;
   Put_Line ("outer " & Boolean'Image (In_Outer) & ", inner " & Boolean'Image (In_Inner));
end Exception_Leaves_Nested_Accepts;
