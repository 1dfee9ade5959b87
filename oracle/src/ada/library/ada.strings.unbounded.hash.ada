with Ada.Containers;
function Ada.Strings.Unbounded.Hash (Key : Unbounded_String) return Containers.Hash_Type;

with Ada.Strings.Hash;
function Ada.Strings.Unbounded.Hash (Key : Unbounded_String) return Containers.Hash_Type is
begin
   return Strings.Hash (To_String (Key));
end Ada.Strings.Unbounded.Hash;
