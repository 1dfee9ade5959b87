with Ada.Characters.Handling;
with Ada.Strings.Maps.Tabulation;
package Ada.Strings.Maps.Constants is
   Control_Set           : constant Character_Set := Tabulation.Set_Of (Characters.Handling.Is_Control'Access);
   Graphic_Set           : constant Character_Set := Tabulation.Set_Of (Characters.Handling.Is_Graphic'Access);
   Letter_Set            : constant Character_Set := Tabulation.Set_Of (Characters.Handling.Is_Letter'Access);
   Lower_Set             : constant Character_Set := Tabulation.Set_Of (Characters.Handling.Is_Lower'Access);
   Upper_Set             : constant Character_Set := Tabulation.Set_Of (Characters.Handling.Is_Upper'Access);
   Basic_Set             : constant Character_Set := Tabulation.Set_Of (Characters.Handling.Is_Basic'Access);
   Decimal_Digit_Set     : constant Character_Set := Tabulation.Set_Of (Characters.Handling.Is_Decimal_Digit'Access);
   Hexadecimal_Digit_Set : constant Character_Set := Tabulation.Set_Of (Characters.Handling.Is_Hexadecimal_Digit'Access);
   Alphanumeric_Set      : constant Character_Set := Tabulation.Set_Of (Characters.Handling.Is_Alphanumeric'Access);
   Special_Set           : constant Character_Set := Tabulation.Set_Of (Characters.Handling.Is_Special'Access);
   ISO_646_Set           : constant Character_Set := Tabulation.Set_Of (Characters.Handling.Is_ISO_646'Access);

   Lower_Case_Map : constant Character_Mapping := Tabulation.Mapping_Of (Characters.Handling.To_Lower'Access);
   Upper_Case_Map : constant Character_Mapping := Tabulation.Mapping_Of (Characters.Handling.To_Upper'Access);
   Basic_Map      : constant Character_Mapping := Tabulation.Mapping_Of (Characters.Handling.To_Basic'Access);
end Ada.Strings.Maps.Constants;
