// The one place where the parts of the data layer are wired together. Records, collections and
// stores need each other, but their files may not import each other in a circle.
import { addMethods } from '../mixins/recipe';
import { Collection } from './collection/collection';
import { collectionIO, recordIO } from './io-methods';
import { markKind } from './kinds';
import { Observable } from './observable';
import { Record } from './record/record';
import { Store } from './store';

markKind(Record, 'record');
markKind(Collection, 'collection');
addMethods(Record, recordIO);
addMethods(Collection, collectionIO);
addMethods(Observable, { _globalStore: () => Store.global });
Collection.model = Record;
