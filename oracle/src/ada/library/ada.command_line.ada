package Ada.Command_Line is
   function Argument_Count return Natural with Primitive => Argument_Count;
   function Argument (Number : Positive) return String;
   function Command_Name return String with Primitive => Command_Name;

   type Exit_Status is new Integer;
   Success : constant Exit_Status := 0;
   Failure : constant Exit_Status := 1;

   --  The exit status is no part of an outcome.
   procedure Set_Exit_Status (Code : Exit_Status) is null;
end Ada.Command_Line;

package body Ada.Command_Line is
   function Given (N : Positive) return String with Primitive => Argument;

   function Argument (Number : Positive) return String is
     (if Number > Argument_Count then raise Constraint_Error else Given (Number));
end Ada.Command_Line;
