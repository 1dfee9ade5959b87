--  What ACATS lets an implementation choose, with the values that it is run with under GNAT.
package ImpDef is
   Minimum_Task_Switch  : constant Duration := 0.01;
   Switch_To_New_Task   : constant Duration := 0.01;
   Clear_Ready_Queue    : constant Duration := 0.1;
   Delay_For_Time_Past  : constant Duration := 0.001;
   Time_Dependent_Reset : constant Duration := 0.001;

   Validating_Annex_C, Validating_Annex_D, Validating_Annex_E : constant Boolean := False;
   Validating_Annex_F, Validating_Annex_G, Validating_Annex_H : constant Boolean := False;

   Char_Bits         : constant := 8;
   Next_Storage_Slot : constant := 6;

   --  Any task may run at any point already.
   procedure Exceed_Time_Slice is null;

   pragma Lacks
     (Address_Value_IO, External_Tag_Value, Max_Default_Alignment, Max_Linker_Alignment,
      Maximum_Adjustment_To_Specified_Storage_Size);
end ImpDef;
