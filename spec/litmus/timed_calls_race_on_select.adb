--  Two timed calls race for two alternatives of one select. The loser finds
--  its entry closed, and times out.

with Ada.Text_IO; use Ada.Text_IO;

procedure Timed_Calls_Race_On_Select is
   Left_Served, Right_Served : Boolean := False;

   task Server is
      entry Left;
      entry Right;
      entry Unused;
   end Server;

   task body Server is
   begin
      select
         accept Left;
      or
         accept Right;
      or
         terminate;
      end select;
      select
         accept Unused;
      or
         terminate;
      end select;
   end Server;
begin
   declare
      task Rival;

      task body Rival is
      begin
         select
            Server.Right;
            Right_Served := True;
         or
            delay 0.005;
         end select;
      end Rival;
   begin
      select
         Server.Left;
         Left_Served := True;
      or
         delay 0.005;
      end select;
   end;
   Put_Line ("left " & Boolean'Image (Left_Served) & ", right " & Boolean'Image (Right_Served));
end Timed_Calls_Race_On_Select;
