--  The values are GNAT's on 64-bit Linux, but that no number here has more than 64 bits.
package System is
   type Name is (System_Name_GNAT);
   System_Name : constant Name := System_Name_GNAT;

   Min_Int               : constant := -2**63;
   Max_Int               : constant := 2**63 - 1;
   Max_Binary_Modulus    : constant := 2**64;
   Max_Nonbinary_Modulus : constant := 2**32 - 1;
   Max_Base_Digits       : constant := 15;
   Max_Digits            : constant := 15;
   Max_Mantissa          : constant := 63;
   Fine_Delta            : constant := 2.0**(-Max_Mantissa);
   Tick                  : constant := 0.000_001;

   type Address is private;
   Null_Address : constant Address;

   Storage_Unit : constant := 8;
   Word_Size    : constant := 64;
   Memory_Size  : constant := 2**Word_Size;

   function "<" (Left, Right : Address) return Boolean;
   function "<=" (Left, Right : Address) return Boolean;
   function ">" (Left, Right : Address) return Boolean;
   function ">=" (Left, Right : Address) return Boolean;

   type Bit_Order is (High_Order_First, Low_Order_First);
   Default_Bit_Order : constant Bit_Order := Low_Order_First;

   Max_Priority           : constant Positive := 97;
   Max_Interrupt_Priority : constant Positive := 98;

   subtype Any_Priority is Integer range 0 .. Max_Interrupt_Priority;
   subtype Priority is Any_Priority range 0 .. Max_Priority;
   subtype Interrupt_Priority is Any_Priority range Max_Priority + 1 .. Max_Interrupt_Priority;

   Default_Priority : constant Priority := 48;
private
   type Any_Object is null record;
   type Address is access Any_Object;
   Null_Address : constant Address := null;
end System;

package body System is
   procedure Give_Up (Reason : String) with Primitive => Give_Up;

   function "<" (Left, Right : Address) return Boolean is
   begin
      if Left /= Right then
         Give_Up ("not supported: the order of two addresses");
      end if;
      return False;
   end "<";

   function "<=" (Left, Right : Address) return Boolean is (not (Right < Left));
   function ">" (Left, Right : Address) return Boolean is (Right < Left);
   function ">=" (Left, Right : Address) return Boolean is (not (Left < Right));
end System;
