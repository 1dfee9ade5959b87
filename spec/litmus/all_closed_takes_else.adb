--  A select with every guard false takes its else part, if it has one.

with Ada.Text_IO; use Ada.Text_IO;

procedure All_Closed_Takes_Else is
   task Server is
      entry Ping;
   end Server;

   task body Server is
      Ready : Boolean := False;
   begin
      select
         when Ready =>
            accept Ping;
      else
         Put_Line ("else");
      end select;
   exception
      when Program_Error =>
         Put_Line ("Program_Error");
   end Server;
begin
   null;
end All_Closed_Takes_Else;
