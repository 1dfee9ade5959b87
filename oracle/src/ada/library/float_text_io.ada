with Ada.Text_IO; use Ada.Text_IO;
package Ada.Float_Text_IO is
   Default_Fore : Field := 2;
   Default_Aft  : Field := 5;
   Default_Exp  : Field := 3;

   procedure Put (Item : Float; Fore : Field := Default_Fore; Aft : Field := Default_Aft; Exp : Field := Default_Exp);
end Ada.Float_Text_IO;

package body Ada.Float_Text_IO is
   function Decimal (Item : Float; Aft, Exp : Field) return String with Primitive => Decimal;

   procedure Put (Item : Float; Fore : Field := Default_Fore; Aft : Field := Default_Aft; Exp : Field := Default_Exp) is
      Text  : constant String := Decimal (Item, Aft, Exp);
      Whole : Natural := 0;
   begin
      while Text (Whole + 1) /= '.' loop
         Whole := Whole + 1;
      end loop;
      Put (String'(1 .. Fore - Whole => ' ') & Text);
   end Put;
end Ada.Float_Text_IO;
