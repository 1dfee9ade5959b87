--  Not in the manual: the checks that all the containers make, each with its exception.
package Ada.Containers.Checks is
   procedure Require_Element (Has_Element : Boolean);
   procedure Require_Own_Cursor (Is_Own : Boolean);

   --  To use a cursor whose element has gone is erroneous (RM A.18.3, A.18.4), so nothing can be said of what follows.
   procedure Require_Valid_Cursor (Is_Valid : Boolean);

   --  A container does not count who is walking it, since reading it would then be writing it. So it is the walker
   --  that notices tampering, by the length.
   procedure Require_No_Tampering (Length_Before, Length_Now : Natural);

   --  The capacity that Copy gives its result.
   function Capacity_Of_Copy (Length, Capacity : Count_Type) return Count_Type is
     (if Capacity in 1 .. Length - 1 then raise Capacity_Error with "the capacity is less than the length"
      else Capacity);
end Ada.Containers.Checks;

package body Ada.Containers.Checks is
   procedure Give_Up (Reason : String) with Primitive => Give_Up;

   procedure Require_Element (Has_Element : Boolean) is
   begin
      if not Has_Element then
         raise Constraint_Error with "there is no such element";
      end if;
   end Require_Element;

   procedure Require_Own_Cursor (Is_Own : Boolean) is
   begin
      if not Is_Own then
         raise Program_Error with "the cursor is of another container";
      end if;
   end Require_Own_Cursor;

   procedure Require_Valid_Cursor (Is_Valid : Boolean) is
   begin
      if not Is_Valid then
         Give_Up ("a cursor is used whose element is no longer in its container");
      end if;
   end Require_Valid_Cursor;

   procedure Require_No_Tampering (Length_Before, Length_Now : Natural) is
   begin
      if Length_Now /= Length_Before then
         raise Program_Error with "attempt to tamper with cursors";
      end if;
   end Require_No_Tampering;
end Ada.Containers.Checks;
