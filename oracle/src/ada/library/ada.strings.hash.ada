with Ada.Containers;
function Ada.Strings.Hash (Key : String) return Containers.Hash_Type;

--  The sdbm hash, whose values are also GNAT's.
function Ada.Strings.Hash (Key : String) return Containers.Hash_Type is
   use type Containers.Hash_Type;
   Result : Containers.Hash_Type := 0;
begin
   for Each of Key loop
      Result := Result * 65_599 + Character'Pos (Each);
   end loop;
   return Result;
end Ada.Strings.Hash;
