--  Values of in and in out parameters reach the body, and those of in out and
--  out parameters come back.

with Ada.Text_IO; use Ada.Text_IO;

procedure Parameter_Modes is
   Total : Integer := 10;
   Before : Integer := 0;

   task Server is
      entry Add (Step : Integer; Sum : in out Integer; Old : out Integer);
   end Server;

   task body Server is
   begin
      accept Add (Step : Integer; Sum : in out Integer; Old : out Integer) do
         Old := Sum;
         Sum := Sum + Step;
      end Add;
   end Server;
begin
   Server.Add (5, Total, Before);
   Put_Line ("from" & Integer'Image (Before) & " to" & Integer'Image (Total));
end Parameter_Modes;
