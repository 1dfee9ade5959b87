function Ada.Strings.Unbounded.Less_Case_Insensitive (Left, Right : Unbounded_String) return Boolean;

with Ada.Strings.Less_Case_Insensitive;
function Ada.Strings.Unbounded.Less_Case_Insensitive (Left, Right : Unbounded_String) return Boolean is
begin
   return Strings.Less_Case_Insensitive (To_String (Left), To_String (Right));
end Ada.Strings.Unbounded.Less_Case_Insensitive;
