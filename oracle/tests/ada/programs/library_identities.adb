with Ada.Command_Line;
with Ada.Exceptions;          use Ada.Exceptions;
with Ada.Finalization;
with Ada.Tags;                use Ada.Tags;
with Ada.Task_Identification; use Ada.Task_Identification;
with Ada.Text_IO;             use Ada.Text_IO;
with Ada.Unchecked_Deallocation;
with IO_Exceptions;
with System.Multiprocessors;
with System.Storage_Elements; use System.Storage_Elements;
procedure Library_Identities is
   use type System.Address, System.Multiprocessors.CPU_Range;

   package Guards is
      type Guard is new Ada.Finalization.Limited_Controlled with null record;
      overriding procedure Finalize (Object : in out Guard);
   end Guards;

   package body Guards is
      overriding procedure Finalize (Object : in out Guard) is
      begin
         Put_Line ("finalized");
      end Finalize;
   end Guards;

   type Guard_Access is access Guards.Guard;
   procedure Free is new Ada.Unchecked_Deallocation (Guards.Guard, Guard_Access);

   Held  : Guard_Access := new Guards.Guard;
   Saved : Exception_Occurrence_Access;
   Bytes : aliased Storage_Array (1 .. 2) := (255, 1);
begin
   Put_Line (Expanded_Name (Guards.Guard'Tag));
   Free (Held);
   Free (Held);
   Put_Line (Boolean'Image (Held = null));

   begin
      Put_Line (Expanded_Name (No_Tag));
   exception
      when Tag_Error => Put_Line ("no tag");
   end;
   begin
      raise IO_Exceptions.Use_Error with "kept for later";
   exception
      when Error : Use_Error => Saved := Save_Occurrence (Error);
   end;
   Put_Line (Exception_Name (Saved.all) & ": " & Exception_Message (Saved.all));

   declare
      task Worker;
      task body Worker is
      begin
         Put_Line (Boolean'Image (Current_Task = Environment_Task) & Boolean'Image (Image (Current_Task) = ""));
      end Worker;
   begin
      null;
   end;
   Put_Line (Boolean'Image (Current_Task = Environment_Task) & '[' & Image (Null_Task_Id) & ']');

   Put_Line (Storage_Element'Image (Bytes (1) + Bytes (2)) & Boolean'Image (Bytes'Address = System.Null_Address));
   Put_Line (System.Default_Priority'Image & Boolean'Image (System.Multiprocessors.Number_Of_CPUs >= 1));
   Put_Line (Ada.Command_Line.Argument_Count'Image);
   Ada.Command_Line.Set_Exit_Status (Ada.Command_Line.Success);
end Library_Identities;
