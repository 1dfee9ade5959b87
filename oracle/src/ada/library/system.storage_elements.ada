package System.Storage_Elements is
   type Storage_Offset is range -2**63 .. 2**63 - 1;
   subtype Storage_Count is Storage_Offset range 0 .. Storage_Offset'Last;

   type Storage_Element is mod 2**Storage_Unit;
   type Storage_Array is array (Storage_Offset range <>) of aliased Storage_Element;

   type Integer_Address is mod Memory_Size;
   pragma Lacks (To_Address, To_Integer);

   --  Objects here are not laid out in storage, so each of these stops the search.
   function "+" (Left : Address; Right : Storage_Offset) return Address;
   function "+" (Left : Storage_Offset; Right : Address) return Address;
   function "-" (Left : Address; Right : Storage_Offset) return Address;
   function "-" (Left, Right : Address) return Storage_Offset;
   function "mod" (Left : Address; Right : Storage_Offset) return Storage_Offset;
end System.Storage_Elements;

package body System.Storage_Elements is
   procedure Give_Up (Reason : String) with Primitive => Give_Up;

   function "+" (Left : Address; Right : Storage_Offset) return Address is
   begin
      Give_Up ("not supported: arithmetic on addresses");
      return Left;
   end "+";

   function "+" (Left : Storage_Offset; Right : Address) return Address is (Right + Left);
   function "-" (Left : Address; Right : Storage_Offset) return Address is (Left + (-Right));

   function "-" (Left, Right : Address) return Storage_Offset is
   begin
      Give_Up ("not supported: arithmetic on addresses");
      return 0;
   end "-";

   function "mod" (Left : Address; Right : Storage_Offset) return Storage_Offset is ((Left - Null_Address) mod Right);
end System.Storage_Elements;
