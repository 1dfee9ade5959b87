with Ada.Text_IO; use Ada.Text_IO;
package Ada.Integer_Text_IO is
   Default_Width : Field := 11;
   Default_Base  : Number_Base := 10;

   procedure Put (Item : Integer; Width : Field := Default_Width; Base : Number_Base := Default_Base);
   procedure Put
     (File : File_Type; Item : Integer; Width : Field := Default_Width; Base : Number_Base := Default_Base);
end Ada.Integer_Text_IO;

package body Ada.Integer_Text_IO is
   function Numeral (Item : Integer; Base : Number_Base) return String is
      Figures : constant String := "0123456789ABCDEF";
   begin
      return (if Item / Base = 0 then "" else Numeral (Item / Base, Base)) & Figures (abs (Item rem Base) + 1);
   end Numeral;

   procedure Put (Item : Integer; Width : Field := Default_Width; Base : Number_Base := Default_Base) is
   begin
      Put (Standard_Output, Item, Width, Base);
   end Put;

   procedure Put
     (File : File_Type; Item : Integer; Width : Field := Default_Width; Base : Number_Base := Default_Base)
   is
      Text : constant String :=
        (if Item < 0 then "-" else "")
        & (if Base = 10 then Numeral (Item, 10) else Numeral (Base, 10) & '#' & Numeral (Item, Base) & '#');
   begin
      Put (File, String'(1 .. Width - Text'Length => ' ') & Text);
   end Put;
end Ada.Integer_Text_IO;
