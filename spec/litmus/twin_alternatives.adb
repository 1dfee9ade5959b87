--  Two open alternatives name one entry. Either may take the queued call, and
--  only one does.

with Ada.Text_IO; use Ada.Text_IO;

procedure Twin_Alternatives is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      delay 0.002;
      select
         accept Ping do
            Put_Line ("first");
         end Ping;
      or
         accept Ping do
            Put_Line ("second");
         end Ping;
      end select;
   end Server;
begin
   Server.Ping;
   Put_Line ("served");
end Twin_Alternatives;
