--  A call on an entry whose guard is false does not keep a select from its
--  else part.

with Ada.Text_IO; use Ada.Text_IO;

procedure Else_Ignores_Closed_Entry is
   task Server is
      entry Ping;
      entry Unused;
   end Server;

   task body Server is
      Ready : Boolean := False;
   begin
      delay 0.002;
      select
         when Ready =>
            accept Ping;
            Put_Line ("accepted");
      or
         accept Unused;
      else
         Put_Line ("else");
         accept Ping;
      end select;
   end Server;
begin
   Server.Ping;
end Else_Ignores_Closed_Entry;
