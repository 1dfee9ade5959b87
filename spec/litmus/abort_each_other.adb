--  Two tasks abort each other. The end of an abort statement is a completion
--  point, so at most one goes on.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_Each_Other is
   task Left;

   task Right;

   task body Left is
   begin
      delay 0.002;
      abort Right;
      Put_Line ("left went on");
   end Left;

   task body Right is
   begin
      delay 0.002;
      abort Left;
      Put_Line ("right went on");
   end Right;
begin
   null;
end Abort_Each_Other;
