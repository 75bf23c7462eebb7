// The one place where the parts of the data layer are wired together. Records, collections and
// stores need each other, but their files may not import each other in a circle.
import { addMethods } from '../mixins/recipe';
import { Collection } from './collection/collection';
import { collectionIO, recordIO } from './io-methods';
import { markKind } from './kinds';
import { Record } from './record/record';

markKind(Record, 'record');
markKind(Collection, 'collection');
addMethods(Record, recordIO);
addMethods(Collection, collectionIO);
Collection.model = Record;
