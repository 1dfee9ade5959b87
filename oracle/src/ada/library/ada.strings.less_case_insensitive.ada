function Ada.Strings.Less_Case_Insensitive (Left, Right : String) return Boolean;

with Ada.Characters.Handling;
function Ada.Strings.Less_Case_Insensitive (Left, Right : String) return Boolean is
begin
   return Characters.Handling.To_Lower (Left) < Characters.Handling.To_Lower (Right);
end Ada.Strings.Less_Case_Insensitive;
