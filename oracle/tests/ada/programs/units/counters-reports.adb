package body Counters.Reports is
   procedure Show is
      Total : Natural;
   begin
      Keeper.Read (Total);
      Put_Line (Label & Total'Image);
   end Show;
end Counters.Reports;
