package Ada.Assertions is
   Assertion_Error : exception;

   procedure Assert (Check : Boolean);
   procedure Assert (Check : Boolean; Message : String);
end Ada.Assertions;

package body Ada.Assertions is
   procedure Assert (Check : Boolean) is
   begin
      pragma Assert (Check, "failed assertion");
   end Assert;

   procedure Assert (Check : Boolean; Message : String) is
   begin
      pragma Assert (Check, Message);
   end Assert;
end Ada.Assertions;
