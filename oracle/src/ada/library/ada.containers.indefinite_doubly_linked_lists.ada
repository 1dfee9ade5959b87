with Ada.Containers.Doubly_Linked_Lists;
generic package Ada.Containers.Indefinite_Doubly_Linked_Lists renames Ada.Containers.Doubly_Linked_Lists;
